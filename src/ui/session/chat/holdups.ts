import type { Party } from '../../../messages/statement.ts';
import type { Stages, TimelineItem } from '../../../server/app/vocabulary.ts';
import { deliveriesOf } from './delivery.ts';

/** One reason that a message has not gone, and the ids of those whom it keeps waiting. */
export interface Holdup {
  trouble: string;
  to: string[];
}

/** By position. Each receiver's trouble is told once, at the newest message that it holds up. */
export function holdupsIn(
  items: readonly TimelineItem[],
  stages: Stages,
  me: Party,
  local: readonly Party[],
): Map<number, Holdup[]> {
  const holdups = new Map<number, Holdup[]>();
  let receivers = stages.receivers.filter(({ progress }) => progress?.trouble);
  for (const item of items.toReversed()) {
    if (receivers.length === 0) break;
    if ('missing' in item) continue;
    const held = deliveriesOf({ ...stages, receivers }, item, me, local).filter(({ trouble }) => trouble);
    if (held.length === 0) continue;
    const byTrouble = Map.groupBy(held, ({ trouble = '' }) => trouble);
    holdups.set(
      item.position,
      [...byTrouble].map(([trouble, all]) => ({ trouble, to: all.map(({ to }) => to) })),
    );
    receivers = receivers.filter(({ id }) => !held.some(({ to }) => to === id));
  }
  return holdups;
}
