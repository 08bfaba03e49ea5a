import type { EmojiData } from 'frimousse';
import all from 'virtual:emoji';
import { drawable } from './drawable.ts';
import { foundEmoji } from './foundEmoji.ts';

const RECENT = { index: -1, label: 'Recent' };

/** The picker tells its cells apart by their text, so a recent emoji carries this to differ from its twin below. */
const RECENT_MARK = '\u200B';

let drawn: EmojiData['emojis'] | undefined;

/** All that the picker shows, or what a search finds. A recent one keeps the skin tone that it was picked in. */
export function offeredEmoji(recent: readonly string[], search: string): EmojiData {
  drawn ??= drawable(all.emojis);
  if (search.trim()) return foundEmoji({ ...all, emojis: drawn }, search);
  const recents = recent.flatMap((emoji) => {
    for (const { skins, label, ...each } of all.emojis) {
      const tone = Object.entries(skins ?? {}).find(([, toned]) => toned === emoji)?.[0];
      if (each.emoji !== emoji && !tone) continue;
      const named = tone ? `${label}, ${tone} skin tone` : label;
      return { ...each, emoji: emoji + RECENT_MARK, label: named, category: RECENT.index };
    }
    return [];
  });
  return { ...all, emojis: [...recents, ...drawn], categories: [RECENT, ...all.categories] };
}

/** The emoji that a cell stands for. */
export function emojiIn(cell: { emoji: string }): string {
  return cell.emoji.replace(RECENT_MARK, '');
}
