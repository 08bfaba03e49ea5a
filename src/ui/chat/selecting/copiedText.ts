import { textOf } from '../../../messages/body.ts';
import type { Statement } from '../../../messages/statement.ts';
import { visible, visibleLine } from '../../../messages/visible.ts';
import type { ThreadedEntry } from '../../../server/app/vocabulary.ts';
import { zonedTime } from '../../kit/format/time.ts';
import { isDisputed } from '../../session/chat/disputedPart.ts';

/** Enough blanks would push what follows them to the start of a line, wherever the text is pasted. */
const GAP = /(?:[\p{Zs}\t\u2800\u3164\uFFA0]\p{Default_Ignorable_Code_Point}*){17,}/gu;

/**
 * Messages as plain text. Every line that someone typed begins with `>`, so none can pass for a heading. A heading has
 * the start of the author's id before their name, since anyone can take any name.
 */
export function copiedText(entries: readonly ThreadedEntry[]): string {
  return entries.flatMap((entry) => copyOf(entry) ?? []).join('\n\n');
}

function copyOf(entry: ThreadedEntry): string | undefined {
  const { verified, thread, forward } = entry;
  if (!verified || !thread) return undefined;
  const original = forward?.original;
  const { content, versions } = original ?? thread;
  const marks = [
    (isDisputed(entry) || !!original?.versions.some(({ doubt }) => doubt)) && 'disputed',
    forward?.fault && 'not a proven forward',
    versions.length > 1 && 'edited',
    content.kind === 'file' && `caption of ${named(content.media.name ?? '')}`,
  ].filter(Boolean);
  return [
    heading(verified.statement) +
      (original ? ` forwarded:\n${heading(original.statement)}` : '') +
      (marks.length > 0 ? ` (${marks.join(', ')}):` : ':'),
    ...withoutGaps(visible((textOf(content) ?? '').replaceAll('\r\n', '\n')))
      .split('\n')
      .map((line) => `> ${line}`),
  ].join('\n');
}

function heading({ from, time }: Statement): string {
  return `[${zonedTime(time)}, ${from.id.slice(0, 16)}] ${named(from.name)}`;
}

const named = (name: string): string => JSON.stringify(withoutGaps(visibleLine(name)));
const withoutGaps = (text: string): string => text.replace(GAP, (gap) => ` ⟨${gap.length} blanks⟩ `);
