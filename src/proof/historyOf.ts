import { chainOf } from '../messages/chain.ts';
import { NEXT_STATEMENTS, type History } from '../rules/history.ts';
import { spokenIn, type ProofLine } from './LineCheck.ts';

/** A proof's lines, as the rules ask about them. In the `forked` chains, numbers are not taken to give an order. */
export function historyOf(lines: readonly ProofLine[], forked: ReadonlySet<string>): History {
  const spoken = spokenIn(lines);
  const index = new Map(spoken.map(({ id }, at) => [id, at]));
  const affirmations = spoken.filter(({ statement }) => statement.type === 'affirm');
  return {
    find: (id) => Promise.resolve(spoken[index.get(id) ?? -1]?.statement),
    isForked: (chain) => Promise.resolve(forked.has(chain)),
    affirmations: () => Promise.resolve(affirmations),
    saidAfter(user, ids) {
      const after = spoken.slice(Math.min(...ids.map((id) => index.get(id) ?? Infinity)));
      return Promise.resolve(
        after.filter(({ statement }) => statement.from.id === user).slice(0, NEXT_STATEMENTS),
      );
    },
  };
}

/** The chains whose lines are not one unbroken run. A second history can hide there without being shown as one. */
export function brokenChains(lines: readonly ProofLine[]): Set<string> {
  const last = new Map<string, { id: string; seq: number }>();
  const broken = new Set<string>();
  for (const { id, statement } of spokenIn(lines)) {
    const { prev, seq } = statement;
    const chain = chainOf(statement);
    const before = last.get(chain);
    if (before && (prev !== before.id || seq !== before.seq + 1)) broken.add(chain);
    last.set(chain, { id, seq });
  }
  return broken;
}
