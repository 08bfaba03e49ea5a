import { useRef, useState } from 'react';
import { messageOf } from '../../../error.ts';

export interface Action {
  busy: boolean;
  problem: string | undefined;
  /** Does nothing while earlier work is still running. */
  run: (work: () => Promise<unknown>) => void;
  clear: () => void;
}

/** The state of work that a person started, for a control to show. */
export function useAction(): Action {
  const [busy, setBusy] = useState(false);
  const [problem, setProblem] = useState<string>();
  const running = useRef(false);

  function run(work: () => Promise<unknown>): void {
    if (running.current) return;
    running.current = true;
    setBusy(true);
    setProblem(undefined);
    // Through a promise, so that work which throws at once is shown too.
    new Promise((resolve) => resolve(work()))
      .catch((error: unknown) => setProblem(messageOf(error)))
      .finally(() => {
        running.current = false;
        setBusy(false);
      });
  }

  return { busy, problem, run, clear: () => setProblem(undefined) };
}
