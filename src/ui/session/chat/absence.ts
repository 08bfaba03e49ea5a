import { awaitsBody } from '../../../server/app/entryFacts.ts';
import type { ThreadedEntry } from '../../../server/app/vocabulary.ts';

export const NEVER_CAME = 'Arrived without its content';

/** Whether a message's words never came here, as opposed to having been erased here. */
export function neverCame({ row, verified, thread }: ThreadedEntry): boolean {
  if (!row || !verified) return false;
  // Erasing takes every version, so an edit that alone has no words came that way.
  if (verified.content.kind !== 'absent') return thread?.content.kind === 'absent';
  return awaitsBody(row, !!verified.dispute);
}
