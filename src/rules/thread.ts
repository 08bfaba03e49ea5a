import { asksApproval, type Content } from '../messages/body.ts';
import type { Party } from '../messages/statement.ts';
import { countAnswers, type Answer } from './answers.ts';
import { inOrder, type History, type Spoken } from './history.ts';
import { targetFault } from './rights.ts';

/** A message with all that was later signed about it. `current` says whether that is about its newest version. */
export interface Thread {
  /** The original, then each edit. */
  versions: Spoken[];
  latest: Spoken;
  /** The original's content with the newest text. */
  content: Content;
  withdrawal: Spoken | undefined;
  withdrawn: boolean;
  reactions: { from: Party; emoji: string; current: boolean; disputed: boolean }[];
  answers: (Answer & { current: boolean })[];
}

/** A note that its signer had no right to make is ignored. */
export async function toThread(
  history: History,
  original: Spoken,
  annotations: readonly Spoken[],
): Promise<Thread> {
  const about = (type: string, targets: readonly Spoken[]): Spoken[] =>
    annotations.filter(({ statement }) => {
      const target = statement.type === type && targets.find(({ id }) => id === statement.target);
      return target && !targetFault(statement, target.statement);
    });
  const versions = [original, ...(await inOrder(history, about('edit', [original])))];
  const latest = versions.at(-1) ?? original;
  const [withdrawal] = about('withdraw', [original]);
  // Where the request is withheld, an answer is all that says it was one.
  const asks = asksApproval(original.content) || original.content.kind === 'absent';
  const answers = await countAnswers(
    history,
    original.statement.from.id,
    asks ? about('answer', versions) : [],
  );

  const reactions = new Map<string, Spoken[]>();
  for (const each of about('reaction', versions)) {
    const key = `${each.statement.from.id} ${each.statement.target ?? ''}`;
    if (each.content.kind === 'reaction') reactions.set(key, [...(reactions.get(key) ?? []), each]);
  }
  const ordered = await Promise.all([...reactions.values()].map((all) => inOrder(history, all)));
  return {
    versions,
    latest,
    content: edited(original.content, latest.content),
    withdrawal,
    withdrawn: !!withdrawal,
    reactions: ordered
      .flatMap((all) => all.slice(-1))
      .flatMap(({ statement: { from, target }, content, dispute }) =>
        content.kind === 'reaction' && content.emoji
          ? { from, emoji: content.emoji, current: target === latest.id, disputed: !!dispute }
          : [],
      ),
    answers: answers.map((each) => ({ ...each, current: each.version === latest.id })),
  };
}

function edited(original: Content, latest: Content): Content {
  if (latest.kind === 'absent') return latest;
  if (original.kind === 'absent' && latest.kind === 'edit') return { kind: 'text', text: latest.text };
  const editable = original.kind === 'text' || original.kind === 'file';
  if (!editable || latest.kind !== 'edit') return original;
  // An edited forward is its sender's own words.
  const { forward: _, ...own } = original;
  return { ...own, text: latest.text };
}
