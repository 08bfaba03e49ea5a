import { inWords } from '../../../messages/inWords.ts';
import type { ForwardCheck } from '../../../rules/forward/Forwarded.ts';
import type { Spoken } from '../../../rules/history.ts';
import type { Absence, TimelineItem } from '../../../server/app/vocabulary.ts';
import { isProgram } from '../../kit/format/isProgram.ts';
import { shortName } from '../../kit/format/shownName.ts';
import { absenceInWords, absenceOf } from './absence.ts';
import { isDisputed, isTakenBack } from './disputedPart.ts';

/** What stands for a message in one line. A file's name is kept apart, so that it is never cut at its end. */
export interface Gist {
  file?: string;
  text: string;
  disputed?: boolean;
  /** It is a signed answer, and no typed text. */
  answer?: boolean;
  forward?: 'checked' | 'failed' | undefined;
}

/** Of a message as it is now. */
export function gistOf(item: TimelineItem): Gist {
  if ('missing' in item) return { text: 'A message is missing' };
  if (!item.verified) return { text: 'A message failed its check' };
  const { verified, thread } = item;
  const disputed = isDisputed(item);
  if (thread && isTakenBack(thread)) return { text: 'Withdrawn', disputed };
  const content = thread?.content ?? verified.content;
  const gist = gistOfVersion({ ...verified, content }, absenceOf(item), item.forward);
  return { ...gist, disputed: disputed || gist.disputed };
}

/** A forward's author is left out, since one line has no room to say whether the name can be believed. */
export function gistOfVersion(spoken: Spoken, absence?: Absence, forward?: ForwardCheck): Gist {
  if (absence) return { text: absenceInWords(absence, spoken.statement) };
  if (forward) {
    const { original } = forward;
    if (!original) return { ...gistOfVersion(spoken), forward: 'failed' };
    const parts = [...original.versions, original.withdrawal];
    const disputed = parts.some((part) => part?.doubt?.standing === 'disputed');
    const gist = original.withdrawal ? { text: 'Withdrawn by its author' } : gistOfVersion(original);
    return { ...gist, disputed, forward: 'checked' };
  }
  const { content } = spoken;
  // Only a sound that was attached has a name. One that was recorded has none.
  if (content.kind === 'voice' && content.media.name) return { file: content.media.name, text: '' };
  return content.kind === 'file'
    ? { file: content.media.name ?? '', text: startOf(content.text ?? '') }
    : { text: startOf(inWords(spoken)), answer: content.kind === 'answer' };
}

/** The gist as plain text, for a notification or a screen reader. */
export function summaryOf(item: TimelineItem): string {
  const gist = gistOf(item);
  const { file, text, disputed, forward } = gist;
  const marks = { checked: 'Forwarded: ', failed: 'Unproven: ' };
  const mark = (disputed ? 'Disputed: ' : '') + (forward ? marks[forward] : '');
  if (file === undefined) return mark + plainText(gist);
  return `${mark}${isProgram(file) ? 'Program' : 'File'}: ${shortName(file, 24)}\n${text}`.trim();
}

/** Where no mark can be drawn, typed words that could pass for an answer are put in quotes. */
export function plainText({ text, answer }: Gist): string {
  if (answer) return `Signed answer: ${text}`;
  return /approved|declined|signed answer/i.test(text) ? `“${text}”` : text;
}

function startOf(text: string): string {
  return text.trim().slice(0, 200).toWellFormed();
}
