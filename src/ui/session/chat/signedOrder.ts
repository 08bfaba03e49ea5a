import { isGroupEvent } from '../../../messages/body.ts';
import { linksOf } from '../../../messages/chain.ts';
import type { TimelineItem, Unshown } from '../../../server/app/vocabulary.ts';

/** Anyone can claim an early time, and to have seen nothing. That must not bury a new message in old history. */
export const FURTHEST = 20;

export interface Ordered {
  items: TimelineItem[];
  /** Those that stand above others which were here first, and above how many. */
  late: Map<TimelineItem, number>;
}

/**
 * The order that everyone who has these messages sees, however they came: each after all that it had seen, and
 * otherwise by claimed time and then id. Nothing passes a gap, a failed message or a change to a group.
 */
export function signedOrder(arrived: readonly TimelineItem[], unshown: readonly Unshown[]): Ordered {
  const items: TimelineItem[] = [];
  const late = new Map<TimelineItem, number>();
  /** By statement: the lowest message on the screen that it is or follows. */
  const lowest = new Map<string, TimelineItem | undefined>();

  for (const each of [...arrived, ...unshown].sort((a, b) => a.position - b.position)) {
    const verified = 'verified' in each ? each.verified : undefined;
    const links = 'links' in each ? each.links : verified ? linksOf(verified.statement) : [];
    const seen = new Set(links.flatMap((id) => lowest.get(id) ?? []));
    if ('links' in each) {
      lowest.set(each.id, seen.size > 0 ? items.findLast((item) => seen.has(item)) : undefined);
      continue;
    }
    const rank = rankOf(each);
    let place = items.length;
    for (let index = place - 1; rank && index >= 0; index--) {
      const above = items[index];
      const other = above && !seen.has(above) && rankOf(above);
      if (!other) break;
      if (other > rank) place = index;
    }
    const passed = items.length - place;
    const moves = passed > 0 && passed <= FURTHEST;
    items.splice(moves ? place : items.length, 0, each);
    if (moves) late.set(each, passed);
    if (verified) lowest.set(verified.id, each);
  }
  return { items, late };
}

/** Nothing for what keeps its place. */
function rankOf(item: TimelineItem): string | undefined {
  const verified = 'verified' in item ? item.verified : undefined;
  return verified && !isGroupEvent(verified.statement.type)
    ? verified.statement.time + verified.id
    : undefined;
}
