import { X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Preference, usePreference } from '../app/preferences.ts';
import { BackupDialog } from '../app/screens.ts';
import { IconButton } from '../controls/Button.tsx';
import { Notice } from '../controls/Notice.tsx';
import { useBackupState } from './backupState.ts';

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
              {state.time ? 'Your backup lacks a newer key.' : 'Your keys exist only in this browser.'}{' '}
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
