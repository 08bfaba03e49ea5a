import { Preference, usePreference } from '../../kit/browser/preferences.ts';
import type { PushState } from '../../../server/app/vocabulary.ts';

/** A browser has one subscription, which only one relay's key opens. A new `round` has everyone subscribe again. */
interface Consent {
  v: 1;
  relay: string;
  round: string;
}

/** One tab subscribes, and tells the others how that went. */
export type PushReport = PushState & { round?: string };

export const consent = new Preference('push');
export const reportOf = (user: string): Preference => new Preference(`push.${user}`);

export function consentIn(text: string | undefined): Consent | undefined {
  const given = text === undefined ? undefined : (JSON.parse(text) as Consent | { v: unknown });
  return given?.v === 1 ? (given as Consent) : undefined;
}

export const canPush = (): boolean => 'serviceWorker' in navigator && 'PushManager' in window;

/** Lets this relay wake the app, or with none, no relay. */
export async function allowPush(relay: string | undefined): Promise<void> {
  const before = consent.get();
  consent.set(undefined);
  // Whoever has the old endpoint, and cannot be told, hears from the push service that it is gone.
  if (before !== undefined) await Promise.race([endSubscription().catch(() => undefined), pause()]);
  if (relay) consent.set(JSON.stringify({ v: 1, relay, round: crypto.randomUUID() } satisfies Consent));
}

/** After a user has left the browser or their relay, so that their mail there wakes it no more. */
export function renewPush(): Promise<void> {
  return allowPush(consentIn(consent.get())?.relay);
}

/** The relay that may wake the app, and how that stands for this user, once it is known. */
export function usePush(user: string): { relay?: string; state?: PushState } {
  const given = consentIn(usePreference(consent));
  const text = usePreference(reportOf(user));
  const report = text === undefined ? undefined : (JSON.parse(text) as PushReport);
  return { relay: given?.relay, state: report?.round === given?.round ? report : undefined };
}

/** A browser may wait for its push service, and deleting all data must not. */
const pause = (): Promise<void> => new Promise((resolve) => setTimeout(resolve, 2000));

async function endSubscription(): Promise<void> {
  const registration = await navigator.serviceWorker.getRegistration();
  await (await registration?.pushManager.getSubscription())?.unsubscribe();
}
