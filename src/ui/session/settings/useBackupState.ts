import { Backups, type BackupState } from '../../../server/app/Backups.ts';
import { useLive } from '../live/useLive.ts';
import { useServer } from '../live/useServer.ts';

export function useBackupState(): BackupState | undefined {
  const backups = new Backups(useServer());
  return useLive(
    'backup',
    () => backups.state(),
    (change) => backups.changedBy(change),
  );
}
