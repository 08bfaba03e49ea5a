import { useState } from 'react';
import type { Audit } from '../../../server/app/vocabulary.ts';
import { useJob, type Job } from '../live/useJob.ts';
import { useServer } from '../live/useServer.ts';

/** Each may hold a whole attachment in memory. */
const MAX_WORKERS = 4;

/** With fewer, a worker takes longer to start than it saves. */
const STATEMENTS_PER_WORKER = 2000;

export interface Auditing {
  job: Job;
  result: Audit | undefined;
  start: () => void;
}

/** The check of all stored messages. It ends when the component goes. */
export function useAuditing(): Auditing {
  const server = useServer();
  const job = useJob();
  const [result, setResult] = useState<Audit>();
  function start(): void {
    setResult(undefined);
    job.start(async (run) => {
      const { Records } = await import('../../../server/app/Records.ts');
      setResult(
        await new Records(server).audit({ shares: workersFor, check: (share) => run('audit', share) }),
      );
    });
  }

  return { job, result, start };
}

/** One core is left to the page, where the person may be chatting. */
function workersFor(statements: number): number {
  const wanted = Math.floor(statements / STATEMENTS_PER_WORKER);
  return Math.max(1, Math.min(wanted, navigator.hardwareConcurrency - 1, MAX_WORKERS));
}
