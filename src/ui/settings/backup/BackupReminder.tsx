import { X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Preference, usePreference } from '../../kit/browser/preferences.ts';
import { IconButton } from '../../kit/controls/Button.tsx';
import { Notice } from '../../kit/controls/Notice.tsx';
import { onDemand } from '../../kit/controls/onDemand.tsx';
import { useBackupState } from '../../session/settings/useBackupState.ts';

const BackupDialog = onDemand(async () => (await import('./BackupDialog.tsx')).BackupDialog);

const WEEK_MS = 7 * 86_400_000;
const snoozedUntil = new Preference('backup-snoozed-until');

export function BackupReminder(): ReactNode {
  const state = useBackupState();
  const [now] = useState(Date.now);
  const snoozed = Number(usePreference(snoozedUntil)) > now;
  const [open, setOpen] = useState(false);
  const snooze = (
    <IconButton
      icon={X}
      label="Remind me in a week"
      onClick={() => snoozedUntil.set(String(Date.now() + WEEK_MS))}
    />
  );
  return (
    <>
      {state && !state.hasKeys && !snoozed && (
        <div className="sidebar-notice">
          <Notice tone="info" action={snooze}>
            <p>
              {state.time ? 'Your backup lacks a newer key.' : 'Your keys have no backup yet.'}{' '}
              <button type="button" className="link" onClick={() => setOpen(true)}>
                Back up now
              </button>
            </p>
          </Notice>
        </div>
      )}
      {open && <BackupDialog onClose={() => setOpen(false)} />}
    </>
  );
}
