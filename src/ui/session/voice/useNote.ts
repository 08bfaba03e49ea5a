import { useContext, useEffect, useState } from 'react';
import type { Note } from '../../../audio/Player.ts';
import type { Media } from '../../../messages/body.ts';
import { ChatContext } from '../chat/ChatContext.ts';
import { useLive } from '../live/useLive.ts';
import { useServer } from '../live/useServer.ts';
import { player } from '../tab/player.ts';
import { ChatNote } from './ChatNote.ts';
import { heardSince } from './heardSince.ts';

/** A message's sound, for the life of the component. Outside a chat, as in a proof, nothing is remembered of it. */
export function useNote(id: string, media: Media, load: Note['load']): { note: Note; unheard: boolean } {
  const server = useServer();
  const scope = useContext(ChatContext);
  const [note] = useState((): Note => {
    if (!scope) return { id: `${id}/${media.sha256}`, type: media.type, load };
    const { chat, to } = scope.conversation;
    return new ChatNote({ server, user: scope.me.id, chat: chat.id, peer: to.id }, id, media, load);
  });
  const listening = note instanceof ChatNote ? note.listening : undefined;
  const [position, unheard = false] =
    useLive(
      note.id,
      async () =>
        listening &&
        Promise.all([listening.position(), listening.isUnheard(heardSince())]).catch(() => undefined),
      (change) => !!listening?.changedBy(change),
    ) ?? [];

  useEffect(() => {
    if (position !== undefined) player.recall(note.id, position);
  }, [note, position]);
  return { note, unheard };
}
