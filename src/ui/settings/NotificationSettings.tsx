import type { ReactNode } from 'react';
import type { Identity } from '../../server/app/vocabulary.ts';
import { usePreference } from '../kit/browser/preferences.ts';
import { Checkbox } from '../kit/controls/Choice.tsx';
import { Problem } from '../kit/controls/Notice.tsx';
import { Section } from '../kit/controls/Section.tsx';
import { useAction } from '../kit/controls/useAction.ts';
import { allowPush } from '../session/relay/pushConsent.ts';
import { notificationsWanted } from './notifications.ts';
import { PushSettings } from './PushSettings.tsx';

export function NotificationSettings({ me }: { me: Identity }): ReactNode {
  const action = useAction();
  const wanted = usePreference(notificationsWanted) !== undefined;

  async function change(on: boolean): Promise<void> {
    notificationsWanted.set(on ? 'on' : undefined);
    if (!on) return allowPush(undefined);
    if ('Notification' in window && (await Notification.requestPermission()) === 'granted') return;
    notificationsWanted.set(undefined);
    throw new Error(
      'This browser does not allow notifications for this site. Allow them in its site settings.',
    );
  }

  return (
    <Section title="Notifications">
      <Checkbox
        label="Notify me of new messages"
        hint="While the app is open but not in front. With a passphrase set, they name no sender and quote nothing. Mute a chat from its menu."
        checked={wanted}
        onChange={(on) => action.run(() => change(on))}
      />
      {wanted && !action.busy && <PushSettings me={me} />}
      <Problem>{action.problem}</Problem>
    </Section>
  );
}
