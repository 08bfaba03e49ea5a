import { createContext, useContext, useEffect, useRef, useState } from 'react';
import { messageOf } from '../../../error.ts';
import type { JobArguments, JobName, JobResult, JobRunner } from '../../../server/app/jobs/jobs.ts';
import { runInWorker } from '../../../server/app/jobs/runInWorker.ts';
import type { Watch } from '../../../server/app/vocabulary.ts';
import { noteActivity } from '../tab/idle.ts';
import { useServer } from './useServer.ts';

export const JobRunnerContext = createContext<JobRunner>(runInWorker);

/** For a job that shows no progress. */
export function useJobRunner(): <N extends JobName>(
  name: N,
  args: JobArguments<N>,
  watch?: Watch,
) => Promise<JobResult<N>> {
  const server = useServer();
  const runner = useContext(JobRunnerContext);
  return (name, args, watch = {}) => runner(server, name, args, watch);
}

export type RunJob = <N extends JobName>(name: N, ...args: JobArguments<N>) => Promise<JobResult<N>>;

export interface Job {
  running: boolean;
  /** From 0 to 1, once it is known. */
  progress: number | undefined;
  problem: string | undefined;
  /** Whether the last work failed or was cancelled. */
  cutShort: boolean;
  /** Cancels any earlier work. */
  start: (work: (run: RunJob) => Promise<unknown>) => void;
  cancel: () => void;
}

/** Long work with progress. It is cancelled when the component goes. */
export function useJob(): Job {
  const runner = useJobRunner();
  const [state, setState] = useState<{
    running: boolean;
    progress?: number;
    problem?: string;
    cutShort?: boolean;
  }>({
    running: false,
  });
  const current = useRef<AbortController>(undefined);
  useEffect(() => () => current.current?.abort(), []);

  function start(work: (run: RunJob) => Promise<unknown>): void {
    current.current?.abort();
    const aborter = (current.current = new AbortController());
    const show = (next: typeof state): void => {
      if (current.current === aborter) setState(next);
    };
    /** Of each job, as several may run side by side. */
    const progresses: number[] = [];
    const run: RunJob = (name, ...args) => {
      const job = progresses.push(0) - 1;
      const onProgress = (done: number): void => {
        if (aborter.signal.aborted) return;
        noteActivity();
        progresses[job] = done;
        show({ running: true, progress: progresses.reduce((sum, each) => sum + each) / progresses.length });
      };
      return runner(name, args, { signal: aborter.signal, onProgress }).then((result) => {
        // A late result must not overwrite that of the work which replaced it.
        if (current.current !== aborter) throw new Error('Replaced');
        return result;
      });
    };
    show({ running: true });
    work(run).then(
      () => show({ running: false }),
      (error: unknown) => {
        show({
          running: false,
          cutShort: true,
          problem: aborter.signal.aborted ? undefined : messageOf(error),
        });
        aborter.abort();
      },
    );
  }

  return {
    progress: undefined,
    problem: undefined,
    cutShort: false,
    ...state,
    start,
    cancel: () => current.current?.abort(),
  };
}
