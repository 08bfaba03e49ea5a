import type { Spoken } from '../../../rules/history.ts';
import type { Thread } from '../../../rules/thread.ts';
import type { ThreadedEntry } from '../../../server/app/vocabulary.ts';

export interface DisputedPart {
  part: 'message' | 'withdrawal' | 'edit' | 'earlier edit';
  spoken: Spoken;
}

/** What its author has disowned of a message. Of several parts, the one that most changes how it reads. */
export function disputedPart({ versions, latest, withdrawal }: Thread): DisputedPart | undefined {
  const parts = [
    ['message', versions[0]],
    ['withdrawal', withdrawal],
    ['edit', latest],
    ['earlier edit', versions.findLast(({ dispute }) => dispute)],
  ] as const;
  return parts.flatMap(([part, spoken]) => (spoken?.dispute ? { part, spoken } : []))[0];
}

export function isDisputed({ verified, thread }: ThreadedEntry): boolean {
  return !!(thread ? disputedPart(thread) : verified?.dispute);
}

/** A withdrawal that its signer disowns may be a thief's, so it hides nothing. */
export function isTakenBack({ withdrawal }: Thread): boolean {
  return !!withdrawal && !withdrawal.dispute;
}
