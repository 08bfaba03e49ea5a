import { standBy } from '../../../core/writing/disputes.ts';
import { useAction, type Action } from '../../kit/controls/useAction.ts';
import { useCore } from '../live/core.ts';
import { useLive } from '../live/useLive.ts';
import { useChat } from './ChatContext.ts';
import { readCoverage, type Coverage } from './coverage.ts';

export interface StandingBy extends Pick<Action, 'busy' | 'problem'> {
  /** Absent until it has been read. */
  coverage: (Coverage & { end: string }) | undefined;
  sign: () => void;
}

/** Reads once what would be covered, so that nothing joins it while the person reads, and signs for just that. */
export function useStandingBy(end: string, onSigned: () => void): StandingBy {
  const core = useCore();
  const { route } = useChat();
  const { busy, problem, run } = useAction();
  const coverage = useLive(
    end,
    async () => ({ ...(await readCoverage(core, end)), end }),
    () => false,
  );
  const target = coverage?.entries.at(-1)?.verified?.id;
  return {
    coverage,
    busy,
    problem: problem && `Not sent. ${problem}`,
    sign: () => target && run(() => standBy(core, route, target).then(onSigned)),
  };
}
