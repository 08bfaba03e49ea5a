// A proof is intact only if its page comes out of this folder byte for byte. So nothing here may change once it is
// released, and it borrows no wording, rule, locale or Unicode table from elsewhere. A better page is `page2/`.

/** Controls, direction marks, invisible spaces and lone surrogates. A line break and a tab are none of them. */
const HIDDEN =
  // eslint-disable-next-line no-control-regex
  /[\0-\x08\x0B-\x1F\x7F-\x9F\u061C\u200B\u200E\u200F\u2028-\u202E\u2060\u2066-\u2069\uFEFF\uD800-\uDFFF]/gu;

const writtenOut = (mark: string): string =>
  `⟨U+${mark.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}⟩`;

/** On one line of the file, and safe in an element or a quoted attribute. */
export function escaped(text: string): string {
  return text
    .replaceAll('\r\n', '\n')
    .replace(HIDDEN, writtenOut)
    .replace(/[&<>"'\n\t]/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

export const isolated = (text: string): string =>
  `<bdi>${escaped(text.replace(/[\n\t]/g, writtenOut))}</bdi>`;

export const utc = (time: string): string => `<time>${time.slice(0, 10)} ${time.slice(11, 16)} UTC</time>`;

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

export const listed = (parts: readonly string[]): string =>
  parts.length < 2 ? parts.join('') : `${parts.slice(0, -1).join(', ')} and ${parts.at(-1) ?? ''}`;

export const note = (html: string, { caution = false } = {}): string =>
  `<p class="${caution ? 'note caution' : 'note'}">${html}</p>`;
