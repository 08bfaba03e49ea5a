import { folded, termsOf } from '../../../messages/searchText.ts';

const LEAD = 20;
const LENGTH = 160;

/** The text around the first match, split into what comes before it, the match, and the rest. */
export function snippet(text: string, query: string): [string, string, string] {
  // Folding changes lengths, so each letter is folded with its marks and remembers where it began.
  const starts: number[] = [];
  let plain = '';
  for (const { 0: letter, index } of text.matchAll(/.[\p{M}\uFF9E\uFF9F]*/gsu)) {
    plain += folded(letter);
    while (starts.length < plain.length) starts.push(index);
  }
  const [match] = termsOf(query)
    .map((term) => ({ term, at: plain.indexOf(term) }))
    .filter(({ at }) => at >= 0)
    .sort((a, b) => a.at - b.at);
  const start = match ? (starts[match.at] ?? 0) : 0;
  const end = match ? (starts[match.at + match.term.length] ?? text.length) : 0;
  const from = start > LEAD ? edgeAt(text, start - LEAD) : 0;
  const to = edgeAt(text, end + LENGTH);
  return [
    (from > 0 ? '…' : '') + text.slice(from, start),
    text.slice(start, end),
    text.slice(end, to) + (to < text.length ? '…' : ''),
  ];
}

/** The start of the word at this place. Only a word too long for that is cut, and then between two letters. */
function edgeAt(text: string, at: number): number {
  const startOf = (granularity: 'word' | 'grapheme'): number =>
    new Intl.Segmenter(undefined, { granularity }).segment(text).containing(at)?.index ?? text.length;
  const word = startOf('word');
  return at - word <= LEAD ? word : startOf('grapheme');
}
