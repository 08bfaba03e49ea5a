import type { Statement } from '../../../messages/statement.ts';
import { awaitsBody } from '../../../server/app/entryFacts.ts';
import type { Absence, ThreadedEntry, TransitThread } from '../../../server/app/vocabulary.ts';

const NOUNS: Partial<Record<string, string>> = {
  file: 'File',
  voice: 'Voice message',
  edit: 'Edit',
  answer: 'Answer',
};

export function absenceInWords(absence: Absence, { type }: Statement): string {
  return absence === 'coming' ? `${NOUNS[type] ?? 'Message'} still arriving…` : 'Arrived without its content';
}

/** Whether a message is still on its way or never came, as opposed to being here or having been erased here. */
export function absenceOf({ row, verified, thread }: ThreadedEntry): Absence | undefined {
  if (!row || !verified) return undefined;
  if (row.coming || (thread && isComing(thread))) return 'coming';
  // Erasing takes every version, so an edit that alone has no words came that way.
  const lacking =
    verified.content.kind === 'absent'
      ? awaitsBody(row, !!verified.dispute)
      : thread?.content.kind === 'absent';
  return lacking ? 'neverCame' : undefined;
}

/** A message is whole only with both its original, which has the file, and its newest words. */
export function isComing({ coming = [], versions, latest }: TransitThread): boolean {
  return coming.some((id) => id === latest.id || id === versions[0]?.id);
}
