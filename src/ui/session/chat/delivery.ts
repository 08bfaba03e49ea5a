import type { Party } from '../../../messages/statement.ts';
import { journeysOf } from '../../../server/app/entryFacts.ts';
import type { Journey, Stage, Stages, ThreadedEntry } from '../../../server/app/vocabulary.ts';

/** How far a message has got to one receiver. */
export interface Delivery extends Journey {
  /** They are a user of this browser, and so have had it from the start. */
  here: boolean;
}

export const hasArrived = ({ stage }: { stage: Stage }): boolean => stage === 'delivered' || stage === 'read';

/** Of the newest version of the user's own message. Someone else's has none. */
export function deliveriesOf(
  stages: Stages,
  entry: ThreadedEntry,
  me: Party,
  local: readonly Party[],
): Delivery[] {
  const { thread, position } = entry;
  if (thread?.latest.statement.from.id !== me.id) return [];
  const newest = { ...entry, position: thread.editPosition ?? position };
  return journeysOf(stages, newest, thread.latest.statement).map(({ to, stage, trouble }) =>
    local.some(({ id }) => id === to)
      ? { to, here: true, stage: stage === 'read' ? stage : 'delivered' }
      : { to, here: false, stage, trouble },
  );
}
