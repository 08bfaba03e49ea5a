import { JOINING, LETTER, UNSPACED } from '../../../messages/wordEdges.ts';

export interface Span {
  text: string;
  href?: string;
}

/**
 * Without `https://` or `www.`, only these endings make a link. Many others also end the names of files, such as
 * `py`, `md`, `sh` and `zip`, or are words that follow a full stop when a space is forgotten, such as `it` and `no`.
 */
const BARE_ENDING =
  /\.(com|org|net|edu|gov|info|io|dev|eu|uk|de|fr|nl|ch|se|dk|fi|cz|ru|ua|cn|jp|kr|br|mx|ca|au|nz|za|ir|tr)$/;

/** Of punctuation, only ASCII's can be in an address. */
const PLAIN = String.raw`(?:(?![,;:!]${UNSPACED})[!#-'*-;=?@^_|~\p{L}\p{N}\p{M}\p{Cf}])`;
/** A bracket belongs to it only in a pair, and what can end a sentence does not end it. */
const PATH = String.raw`(?:[/?#](?:${PLAIN}|\(${PLAIN}*\)|\[${PLAIN}*\])*)?(?<![.,;:!?'*])`;
const AUTHORITY = String.raw`(?:\[[\da-f:]+\]|(?!(?<=[a-z\d])${UNSPACED})${LETTER}|[-._:@%\p{Cf}])+`;
const HOST = String.raw`(?:${JOINING}(?:${JOINING}|-)*\.)+${JOINING}+`;
const MAILBOX = String.raw`${JOINING}(?:${JOINING}|[-._%+']){0,63}`;

const ADDRESS = new RegExp(
  String.raw`(?<!${JOINING})(?:[a-z]+://${AUTHORITY}${PATH}|(?<![-._@/\\%+])` +
    String.raw`(?:(?:mailto:)?(?<mail>${MAILBOX}@${HOST})|(?<host>${HOST})(?::\d+)?${PATH}))`,
  'giu',
);

/** Marks and credentials can both make an address read as another. */
const DISGUISED = /\p{Cf}|^\w+:\/\/[^/?#]*[@%]/u;

/** Splits text into plain spans and links. A link shows its own address, and goes to the web or to mail. */
export function toSpans(text: string): Span[] {
  // A direction mark elsewhere in the text could also reverse how a link reads.
  if (/[\u202A-\u202E\u2066-\u2069]/.test(text)) return [{ text }];
  const spans: Span[] = [];
  let from = 0;
  for (const { 0: address, index, groups } of text.matchAll(ADDRESS)) {
    const href = hrefOf(address, groups ?? {});
    if (!href || DISGUISED.test(href) || !URL.canParse(href)) continue;
    spans.push({ text: text.slice(from, index) }, { text: address, href });
    from = index + address.length;
  }
  return [...spans, { text: text.slice(from) }].filter((span) => span.text !== '');
}

function hrefOf(address: string, { mail, host }: Partial<Record<string, string>>): string | false {
  // Neither `react@19.3` nor `icon@2x.png`.
  if (mail) return /@(?!\dx\.).*\.\p{L}{2,}$/u.test(mail) && `mailto:${mail}`;
  if (host) return (/^www\..+\./i.test(host) || BARE_ENDING.test(host)) && `https://${address}`;
  return /^https?:/i.test(address) && address;
}
