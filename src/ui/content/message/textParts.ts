import { mentionsIn } from '../../../messages/mentions.ts';
import type { Party } from '../../../messages/statement.ts';
import { toSpans, type Span } from './links.ts';

export interface TextPart extends Span {
  /** The ids of those whom it mentions. */
  users?: string[];
}

/** Plain text, links and mentions, up to a length. One that would be cut is plain, as it would lead somewhere else. */
export function textParts(text: string, members: readonly Party[], length = text.length): TextPart[] {
  const parts: TextPart[] = [];
  let from = 0;
  for (const { start, end, users } of mentionsIn(text, members)) {
    parts.push({ text: text.slice(from, start) }, { text: text.slice(start, end), users });
    from = end;
  }
  parts.push({ text: text.slice(from) });

  // Whether there may be links at all is a matter of the whole text.
  const linked = toSpans(text).some(({ href }) => href);
  let room = length;
  return parts
    .flatMap((part): TextPart[] => (linked && !part.users ? toSpans(part.text) : [part]))
    .flatMap((part) => {
      const shown = part.text.slice(0, Math.max(0, room));
      room -= part.text.length;
      if (shown === '') return [];
      return shown === part.text ? part : { text: shown.replace(/\p{Cs}$/u, '') };
    });
}
