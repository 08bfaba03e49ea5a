import { isComposed, textOf } from '../../../messages/body.ts';
import { isErasable } from '../../../server/app/entryFacts.ts';
import type { ThreadedEntry, View } from '../../../server/app/vocabulary.ts';
import { absenceOf } from '../../session/chat/absence.ts';
import { isTakenBack } from '../../session/chat/disputedPart.ts';

/** Why something cannot be done with a message, worded to follow a count. */
type Obstacle = (entry: ThreadedEntry) => string | undefined;

export interface Sifted {
  kept: ThreadedEntry[];
  /** A sentence, if any are left out. */
  skipped: string | undefined;
}

export function sift(entries: readonly ThreadedEntry[], obstacle: Obstacle): Sifted {
  const counts = new Map<string, number>();
  for (const reason of entries.map(obstacle)) if (reason) counts.set(reason, (counts.get(reason) ?? 0) + 1);
  const reasons = [...counts].map(([reason, count]) => `${count} ${reason}`);
  return {
    kept: entries.filter((entry) => !obstacle(entry)),
    skipped: reasons.length > 0 ? `Left out: ${reasons.join(', ')}.` : undefined,
  };
}

const FAILED = 'that failed the check';

const whyNotWhole: Obstacle = (entry) => {
  const { verified, thread } = entry;
  if (!verified || !thread) return FAILED;
  const { type } = verified.statement;
  if (!isComposed(type)) return type === 'answer' ? 'signed in answer to a request' : 'of an unknown kind';
  const absence = absenceOf(entry);
  if (absence) return absence === 'coming' ? 'still arriving' : 'without content';
  return thread.content.kind === 'absent' ? 'already erased' : undefined;
};

export const whyNotCopied: Obstacle = (entry) => {
  const { thread, forward } = entry;
  const reason = whyNotWhole(entry);
  if (reason || !thread) return reason;
  if (isTakenBack(thread) || forward?.original?.withdrawal) return 'withdrawn';
  return textOf((forward?.original ?? thread).content) ? undefined : 'without text';
};

export const whyNotForwarded: Obstacle = (entry) =>
  whyNotWhole(entry) ??
  (entry.thread?.versions.some(({ content }) => content.kind === 'absent')
    ? 'with a version missing'
    : undefined);

export const whyNotErased: Obstacle = (entry) =>
  !entry.verified && isErasable(entry) ? undefined : whyNotWhole(entry);

/** Someone who joined a group twice exports one stretch at a time, which here is the newest that is selected from. */
export function whyNotExported({ spans }: View, entries: readonly ThreadedEntry[]): Obstacle {
  const stretch = spans.findLast(({ first }) => entries.some(({ position }) => position >= first));
  return ({ verified, position }) =>
    !verified ? FAILED : position < (stretch?.first ?? 1) ? 'from before you joined again' : undefined;
}
