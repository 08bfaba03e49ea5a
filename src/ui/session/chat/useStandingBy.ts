import { Disputes, type Coverage } from '../../../server/app/Disputes.ts';
import { useAction, type Action } from '../../kit/controls/useAction.ts';
import { notSent } from '../live/notSent.ts';
import { useLive } from '../live/useLive.ts';
import { useServer } from '../live/useServer.ts';
import { useChat } from './ChatContext.ts';

export interface StandingBy extends Pick<Action, 'busy' | 'problem'> {
  /** Absent until it has been read. */
  coverage: (Coverage & { end: string }) | undefined;
  sign: () => void;
}

/** Reads once what would be covered, so that nothing joins it while the person reads, and signs for just that. */
export function useStandingBy(end: string, onSigned: () => void): StandingBy {
  const disputes = new Disputes(useServer(), useChat().route);
  const { busy, problem, run } = useAction();
  const coverage = useLive(
    end,
    async () => ({ ...(await disputes.coverage(end)), end }),
    () => false,
  );
  const target = coverage?.entries.at(-1)?.verified?.id;
  return {
    coverage,
    busy,
    problem: problem && notSent(problem),
    sign: () => target && run(() => disputes.standBy(target).then(onSigned)),
  };
}
