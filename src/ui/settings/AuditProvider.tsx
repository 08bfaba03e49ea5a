import { createContext, useContext, useState, type ReactNode } from 'react';
import type { Audit } from '../../core/reading/audit.ts';
import { useCore } from '../session/live/core.ts';
import { useJob, type Job } from '../session/live/useJob.ts';

/** Each may hold a whole attachment in memory. */
const MAX_WORKERS = 4;

/** With fewer, a worker takes longer to start than it saves. */
const STATEMENTS_PER_WORKER = 2000;

interface Auditing {
  job: Job;
  result: Audit | undefined;
  start: () => void;
}

const AuditContext = createContext<Auditing | undefined>(undefined);

export function useAudit(): Auditing {
  const auditing = useContext(AuditContext);
  if (!auditing) throw new Error('useAudit needs an AuditProvider');
  return auditing;
}

/**
 * It stands above the panes, so that the check goes on while the person chats and ends when the data is locked.
 * Its progress draws nothing but what asks for it.
 */
export function AuditProvider({ children }: { children: ReactNode }): ReactNode {
  const core = useCore();
  const job = useJob();
  const [result, setResult] = useState<Audit>();
  function start(): void {
    setResult(undefined);
    job.start(async (run) => {
      const { auditAll } = await import('../../core/reading/audit.ts');
      setResult(await auditAll(core, { shares: workersFor, check: (share) => run('audit', share) }));
    });
  }
  return <AuditContext value={{ job, result, start }}>{children}</AuditContext>;
}

/** One core is left to the page, where the person may be chatting. */
function workersFor(statements: number): number {
  const wanted = Math.floor(statements / STATEMENTS_PER_WORKER);
  return Math.max(1, Math.min(wanted, navigator.hardwareConcurrency - 1, MAX_WORKERS));
}
