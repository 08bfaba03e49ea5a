import type { ThreadedEntry } from '../../../core/reading/timeline.ts';
import type { Core } from '../../../core/stored/Core.ts';
import { awaitsBody, findEntry } from '../../../core/stored/entries.ts';
import type { Spoken } from '../../../rules/history.ts';

export const NEVER_CAME = 'Arrived without its content';

/** Whether a message's words never came here, as opposed to having been erased here. */
export function neverCame({ row, verified, thread }: ThreadedEntry): boolean {
  if (!row || !verified) return false;
  // Erasing takes every version, so an edit that alone has no words came that way.
  if (verified.content.kind !== 'absent') return thread?.content.kind === 'absent';
  return awaitsBody(row, !!verified.dispute);
}

/** The same, of one version of a message. */
export async function versionNeverCame({ store }: Core, { id, content, dispute }: Spoken): Promise<boolean> {
  const row = content.kind === 'absent' && (await findEntry(store, id));
  return !!row && awaitsBody(row, !!dispute);
}
