import { useState } from 'react';
import { Backups } from '../../../server/app/Backups.ts';
import { download } from '../../kit/browser/download.ts';
import { useJob, type Job } from '../live/useJob.ts';
import { useServer } from '../live/useServer.ts';

export interface BackingUp {
  job: Job;
  /** How many damaged or missing items the backup lacks, once it is saved. */
  leftOut: number | undefined;
  /** A passphrase that cannot be read is reported as the job's problem. */
  backUp: (readPassphrase: () => string) => void;
}

/** Saves a backup to the downloads folder. */
export function useBackingUp(): BackingUp {
  const backups = new Backups(useServer());
  const job = useJob();
  const [leftOut, setLeftOut] = useState<number>();

  function backUp(readPassphrase: () => string): void {
    job.start(async (run) => {
      const backup = await run('backUp', readPassphrase());
      download(`Countersign backup ${backup.time.slice(0, 10)}.age`, backup.file);
      await backups.note(backup);
      setLeftOut(backup.leftOut);
    });
  }

  return { job, leftOut, backUp };
}
