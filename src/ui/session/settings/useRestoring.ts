import { useState } from 'react';
import { Backups } from '../../../server/app/Backups.ts';
import type { Restored } from '../../../server/app/vocabulary.ts';
import { requestPersistence } from '../../kit/browser/requestPersistence.ts';
import { useJob, type Job } from '../live/useJob.ts';
import { useServer } from '../live/useServer.ts';

export interface Restoring {
  job: Job;
  restored: Restored | undefined;
  restore: (file: File | undefined, passphrase: string) => void;
}

export function useRestoring(): Restoring {
  const backups = new Backups(useServer());
  const job = useJob();
  const [restored, setRestored] = useState<Restored>();

  function restore(file: File | undefined, passphrase: string): void {
    job.start(async (run) => {
      if (!file) throw new Error('Choose the backup file first.');
      requestPersistence();
      const result = await run('restore', file, passphrase);
      await backups.note(result);
      setRestored(result);
    });
  }

  return { job, restored, restore };
}
