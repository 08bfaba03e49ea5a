import type { EmojiData } from 'frimousse';

const BEST = { index: 0, label: 'Best matches' };
const OTHER = { index: 1, label: 'Other matches' };

const spaced = (text: string): string =>
  ` ${text
    .toLowerCase()
    .replace(/[\s:,“”-]+/g, ' ')
    .trim()} `;

/** What a search finds: whole words before parts of words, names before keywords, and short names first. */
export function foundEmoji(data: EmojiData, search: string): EmojiData {
  const typed = search.toLowerCase().trim();
  const word = spaced(typed);
  const found = data.emojis.flatMap((each) => {
    const name = spaced(each.label);
    const named = each.label.toLowerCase().includes(typed);
    const tags = each.tags.map((tag) => tag.toLowerCase());
    const rank = [
      named && name.includes(word),
      tags.includes(typed),
      named && name.includes(word.trimEnd()),
      named,
      tags.some((tag) => tag.includes(typed)),
    ].indexOf(true);
    if (rank < 0) return [];
    // The picker sorts each category again by how many keywords match, so none is left more than it needs.
    return { ...each, rank, category: (rank < 2 ? BEST : OTHER).index, tags: named ? [] : [typed] };
  });
  found.sort((a, b) => a.rank - b.rank || a.label.length - b.label.length);
  return { ...data, emojis: found, categories: [BEST, OTHER] };
}
