import { useSyncExternalStore } from 'react';
import type { ThreadedEntry } from '../../../server/app/vocabulary.ts';
import { useLive } from '../live/useLive.ts';
import { player } from '../tab/player.ts';
import { ChatNote } from './ChatNote.ts';

/** The message that is playing or paused. Its entry follows a moment later. */
export function useNowPlaying(): { note: ChatNote; entry: ThreadedEntry | undefined } | undefined {
  const current = useSyncExternalStore(player.subscribe, () => player.current);
  const note = current instanceof ChatNote ? current : undefined;
  const entry = useLive(
    note?.id ?? '',
    async () => note?.find().catch(() => undefined),
    ({ chats }) => !!note && chats.includes(note.place.chat),
  );
  return note && { note, entry: entry?.verified?.id === note.message ? entry : undefined };
}
