import { createContext, useContext, useEffect, useRef, useState } from 'react';
import { messageOf } from '../../error.ts';
import { useCore } from '../app/core.ts';
import { noteActivity } from '../lock/idle.ts';
import type { JobArguments, JobName, JobResult, JobRunner } from './jobs.ts';
import { runInWorker } from './runInWorker.ts';

export const JobRunnerContext = createContext<JobRunner>(runInWorker);

export type RunJob = <N extends JobName>(name: N, ...args: JobArguments<N>) => Promise<JobResult<N>>;

export interface Job {
  running: boolean;
  /** From 0 to 1, once it is known. */
  progress: number | undefined;
  problem: string | undefined;
  /** Cancels any earlier work. */
  start: (work: (run: RunJob) => Promise<unknown>) => void;
  cancel: () => void;
}

/** Long work with progress. It is cancelled when the component goes. */
export function useJob(): Job {
  const core = useCore();
  const runner = useContext(JobRunnerContext);
  const [state, setState] = useState<{ running: boolean; progress?: number; problem?: string }>({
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
    const onProgress = (progress: number): void => {
      noteActivity();
      show({ running: true, progress });
    };
    show({ running: true });
    const run: RunJob = (name, ...args) =>
      runner(core, name, args, { signal: aborter.signal, onProgress }).then((result) => {
        // A late result must not overwrite that of the work which replaced it.
        if (current.current !== aborter) throw new Error('Replaced');
        return result;
      });
    work(run).then(
      () => show({ running: false }),
      (error: unknown) =>
        show({ running: false, problem: aborter.signal.aborted ? undefined : messageOf(error) }),
    );
  }

  return { progress: undefined, problem: undefined, ...state, start, cancel: () => current.current?.abort() };
}
