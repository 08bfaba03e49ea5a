import { Preference } from '../../kit/browser/preferences.ts';
import { useLock } from './Lock.ts';

const KEPT = 16;

/** They are scraps of messages, and no passphrase guards this. So with one, they last only as long as the page. */
export const storedEmoji = new Preference('emoji');

let unstored: string | undefined;

/** The emoji that were last picked, newest first, and the way to add one. */
export function useRecentEmoji(): [recent: string[], note: (emoji: string) => void] {
  const { enabled } = useLock();
  return [read(enabled), (emoji) => note(emoji, enabled)];
}

function read(hasLock: boolean): string[] {
  return (hasLock ? unstored : storedEmoji.get())?.split(' ') ?? [];
}

function note(emoji: string, hasLock: boolean): void {
  const next = [...new Set([emoji, ...read(hasLock)])].slice(0, KEPT).join(' ');
  if (hasLock) unstored = next;
  else storedEmoji.set(next);
}
