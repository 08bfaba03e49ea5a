import type { Head, Heads } from '../messages/chain.ts';
import type { Statement } from '../messages/statement.ts';
import type { Opening } from './RosterTree.ts';

/** Anyone can start any number of chains, and a statement holds 100,000 characters. */
const SEEN = { each: 16, all: 1200 };

/** A chain, and the end of one of its histories. */
export type Branch = [chain: string, end: Head];

/**
 * Where the next statement of a chain goes. It names both histories of a chain that forks, so that neither can be dropped. In a group, `opening` is where the signer last joined: heads from before
 * it are out of date, and `passOn` hands what it had seen on to the next who joins. `names` leaves chains out.
 */
export function nextLink(
  heads: Heads,
  chain: string,
  {
    branches = [],
    opening,
    passOn = false,
    names = () => true,
  }: {
    branches?: readonly Branch[];
    opening?: Opening;
    passOn?: boolean;
    names?: (chain: string) => boolean;
  } = {},
): Pick<Statement, 'seq' | 'prev' | 'seen'> {
  const head = heads[chain];
  const isCurrent = ({ id, at = Infinity }: Head): boolean =>
    !opening || at >= opening.position || opening.before.has(id);
  const others = [...Object.entries(heads), ...branches].filter(
    ([other, each]) => other !== chain && names(other) && isCurrent(each),
  );
  const seen = new Set(fairShare(others, SEEN).map(([, { id }]) => id));
  for (const id of (passOn && opening?.before) || [])
    if (seen.size < SEEN.all && id !== head?.id) seen.add(id);
  return { seq: (head?.seq ?? 0) + 1, prev: head?.id ?? null, seen: [...seen].sort() };
}

/** The newest chains of each user, taken in turns, so that nobody's many push out another's few. */
export function fairShare(heads: readonly Branch[], { each, all }: { each: number; all: number }): Branch[] {
  if (heads.length <= each) return [...heads];
  const taken = new Map<string, number>();
  return heads
    .toSorted(([, a], [, b]) => (b.at ?? 0) - (a.at ?? 0))
    .map((entry) => {
      const [user = ''] = entry[0].split('/');
      const turn = taken.get(user) ?? 0;
      taken.set(user, turn + 1);
      return { entry, turn };
    })
    .filter(({ turn }) => turn < each)
    .sort((a, b) => a.turn - b.turn)
    .slice(0, all)
    .map(({ entry }) => entry);
}

/** The ends of a forked chain's other histories, once `added` has come, which follows `prev`. */
export function branchesWith(
  branches: readonly Branch[],
  [chain, added]: Branch,
  prev: string | null,
  head: Head | undefined,
): Branch[] {
  const others = branches.filter(([, { id }]) => id !== prev);
  const displaced = !head || added.seq <= head.seq ? added : head;
  return head && displaced.id !== prev ? fairShare([...others, [chain, displaced]], SEEN) : others;
}
