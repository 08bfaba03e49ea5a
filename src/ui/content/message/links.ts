import { find } from 'linkifyjs';

export interface Span {
  text: string;
  href?: string;
}

/** Marks and credentials can both make an address read as another. */
const DISGUISED = /[\p{Cc}\p{Cf}]|^\w+:\/\/[^/?#]*@/u;

/** Splits text into plain spans and links. A link shows its own address, and goes to the web or to mail. */
export function toSpans(text: string): Span[] {
  // A direction mark elsewhere in the text could also reverse how a link reads.
  if (/[\u202A-\u202E\u2066-\u2069]/.test(text)) return [{ text }];
  const spans: Span[] = [];
  let from = 0;
  for (const { start, end, href } of find(text, { defaultProtocol: 'https' })) {
    if (!/^(https?:\/\/|mailto:)/i.test(href) || DISGUISED.test(href)) continue;
    spans.push({ text: text.slice(from, start) }, { text: text.slice(start, end), href });
    from = end;
  }
  return [...spans, { text: text.slice(from) }].filter((span) => span.text !== '');
}
