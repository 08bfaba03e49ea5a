import { base64urlnopad } from '@scure/base';
import { messageOf } from '../../../error.ts';
import { createQueue } from '../../../queue.ts';
import type { PushSource, PushTarget } from '../../../server/app/vocabulary.ts';
import { watchPreferences } from '../../kit/browser/preferences.ts';
import { consent, consentIn, reportOf, type PushReport } from './pushConsent.ts';

/** The browser's users share its subscription, and must not each replace it. */
const inTurn = createQueue();

/** This browser's Push API, as far as the person has agreed to it. */
export const pushSource: PushSource = {
  async target(relay, key) {
    const isAllowed = (): boolean => consentIn(consent.get())?.relay === relay;
    const target = isAllowed() ? await inTurn(() => subscribe(key)) : undefined;
    return isAllowed() ? target : undefined;
  },
  watch(listener) {
    let seen = consent.get();
    return watchPreferences(() => {
      if (seen !== (seen = consent.get())) listener();
    });
  },
  onState(user, state) {
    const round = consentIn(consent.get())?.round;
    const text = round && JSON.stringify({ ...state, round } satisfies PushReport);
    if (reportOf(user).get() !== text) reportOf(user).set(text);
  },
};

async function subscribe(key: string): Promise<PushTarget> {
  // Subscribing would ask again, and nobody has pressed anything.
  if (Notification.permission !== 'granted')
    throw new Error(
      'This browser no longer allows notifications for this site. Allow them in its site settings.',
    );
  const { pushManager } = await navigator.serviceWorker.ready;
  const held = await pushManager.getSubscription();
  const fits = textOf(held?.options.applicationServerKey) === key;
  if (!fits) await held?.unsubscribe();
  const subscription =
    (fits ? held : undefined) ??
    (await pushManager
      .subscribe({ userVisibleOnly: true, applicationServerKey: key })
      .catch((cause: unknown) => {
        throw new Error(`This browser’s push service did not take the subscription: ${messageOf(cause)}`, {
          cause,
        });
      }));
  return {
    endpoint: subscription.endpoint,
    p256dh: textOf(subscription.getKey('p256dh')),
    auth: textOf(subscription.getKey('auth')),
  };
}

const textOf = (bytes: ArrayBuffer | null | undefined): string =>
  bytes ? base64urlnopad.encode(new Uint8Array(bytes)) : '';
