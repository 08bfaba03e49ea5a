import { asksApproval, textOf } from '../../messages/body.ts';
import type { Spoken } from '../history.ts';

/**
 * The `text` of a forward, for readers who do not check it. It is part of `countersign-forward/1`: change one character,
 * and every forward that was ever sent reads as forged. Each line begins with words of ours, so that the author's cannot
 * pass for an answer.
 */
export function forwardText(original: Spoken, annotations: readonly Spoken[]): string {
  const ofType = (type: string): Spoken[] => annotations.filter(({ statement }) => statement.type === type);
  const edits = ofType('edit');
  const versions = [original, ...edits].map(({ id }) => id);
  return [
    `Forwarded from “${original.statement.from.name}”:`,
    ...wordsOf(original),
    ...edits.flatMap((edit, index) => [`Edited to version ${index + 2}:`, ...wordsOf(edit)]),
    ...(asksApproval(original.content) ? ['Approval was requested.'] : []),
    ...ofType('answer').map(({ statement: { from, target = '' }, content }) => {
      const verb = content.kind === 'answer' && content.answer === 'approved' ? 'approved' : 'declined';
      const what = edits.length > 0 ? `Version ${versions.indexOf(target) + 1}` : 'It';
      return `${what} was ${verb} by “${from.name}”.`;
    }),
    ...(ofType('withdraw').length > 0 ? ['Its author withdrew it.'] : []),
  ].join('\n');
}

function wordsOf({ content }: Spoken): string[] {
  const lines = textOf(content)?.split(/\r\n|[\n\v\f\r\u0085\u2028\u2029]/) ?? [];
  return lines.map((line) => `> ${line}`);
}
