import { useState } from 'react';
import type { Audit } from '../../server/audit.ts';
import { useJob, type Job } from '../jobs/useJob.ts';

export interface Auditing {
  job: Job;
  result: Audit | undefined;
  start: () => void;
}

/** The shell holds it, so that the check goes on while the person chats, and ends when the data is locked. */
export function useAudit(): Auditing {
  const job = useJob();
  const [result, setResult] = useState<Audit>();
  function start(): void {
    setResult(undefined);
    job.start(async (run) => setResult(await run('audit')));
  }
  return { job, result, start };
}
