import type { ReactNode } from 'react';
import { usePreference } from '../kit/browser/preferences.ts';
import { Checkbox } from '../kit/controls/Choice.tsx';
import { Problem } from '../kit/controls/Notice.tsx';
import { Section } from '../kit/controls/Section.tsx';
import { useAction } from '../kit/controls/useAction.ts';
import { notificationsWanted } from './notifications.ts';

export function NotificationSettings(): ReactNode {
  const action = useAction();
  const wanted = usePreference(notificationsWanted) !== undefined;

  async function change(on: boolean): Promise<void> {
    notificationsWanted.set(on ? 'on' : undefined);
    if (!on || ('Notification' in window && (await Notification.requestPermission()) === 'granted')) return;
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
      <Problem>{action.problem}</Problem>
    </Section>
  );
}
