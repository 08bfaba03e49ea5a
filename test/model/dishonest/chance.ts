import { createHash } from 'node:crypto';

/** Seeded choices. Keys differ between runs, so nothing may be chosen by an id, or from a list sorted by id. */
export function chance(seed) {
  let drawn = 0;
  const next = () => createHash('sha256').update(`${seed}/${drawn++}`).digest().readUInt32BE() / 2 ** 32;
  const below = (limit) => Math.floor(next() * limit);
  const odds = (share) => next() < share;
  const pick = (list) => list[below(list.length)];
  return {
    below,
    odds,
    pick,
    some: (list, share = 0.5) => list.filter(() => odds(share)),
    /** A name from a table of weights. */
    weighted: (table) => pick(Object.entries(table).flatMap(([name, weight]) => Array(weight).fill(name))),
  };
}
