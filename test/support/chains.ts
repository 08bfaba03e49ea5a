import { createHash } from 'node:crypto';
import { expect } from 'vitest';

/** Checks stored rows, in order of arrival, without the product's own chain code. Gives each chain's length. */
export function expectUnbrokenChains(rows) {
  const chains = new Map();
  const earlier = new Set();
  for (const row of rows) {
    const { from, to, device, seq, prev, seen } = JSON.parse(row.statement);
    const name = `${from.id} ${to.id} ${device}`;
    const chain = chains.get(name) ?? [];
    expect({ seq, prev }).toEqual({ seq: chain.length + 1, prev: chain.at(-1) ?? null });
    expect(seen.filter((id) => !earlier.has(id))).toEqual([]);
    const id = createHash('sha256').update(row.statement).digest('hex');
    chains.set(name, [...chain, id]);
    earlier.add(id);
  }
  return [...chains.values()].map((chain) => chain.length);
}
