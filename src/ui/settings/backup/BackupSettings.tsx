import { useState, type ReactNode } from 'react';
import { Button } from '../../kit/controls/Button.tsx';
import { Section } from '../../kit/controls/Section.tsx';
import { fullTime } from '../../kit/format/time.ts';
import { useBackupState } from '../../session/settings/useBackupState.ts';
import { BackupDialog } from './BackupDialog.tsx';
import { RestoreDialog } from './RestoreDialog.tsx';

export function BackupSettings(): ReactNode {
  const [open, setOpen] = useState<'backup' | 'restore'>();
  const close = (): void => setOpen(undefined);
  return (
    <Section title="Backup">
      <LastBackup />
      <div className="actions">
        <Button onClick={() => setOpen('backup')}>Back up</Button>
        <Button onClick={() => setOpen('restore')}>Restore a backup</Button>
      </div>
      {open === 'backup' && <BackupDialog onClose={close} />}
      {open === 'restore' && <RestoreDialog onClose={close} />}
    </Section>
  );
}

export function LastBackup(): ReactNode {
  const state = useBackupState();
  if (!state?.time) return <p className="soft">You have no backup yet.</p>;
  return (
    <p className="soft">
      Last backup: {fullTime(state.time)}.{!state.hasKeys && ' It lacks a newer key.'}
    </p>
  );
}
