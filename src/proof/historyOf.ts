import { NEXT_STATEMENTS, type History } from '../rules/history.ts';
import type { Fork } from './forkCheck.ts';
import { spokenIn, type ProofLine } from './LineCheck.ts';

/** A proof's lines, as the rules ask about them. */
export function historyOf(lines: readonly ProofLine[], forks: readonly Fork[]): History {
  const spoken = spokenIn(lines);
  const index = new Map(spoken.map(({ id }, at) => [id, at]));
  const forked = new Set(forks.map(({ chain }) => chain));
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
