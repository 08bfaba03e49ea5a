import type { Conversation, Identity, ThreadedEntry } from '../../../server/app/vocabulary.ts';
import { useLive } from '../live/useLive.ts';
import { useServer } from '../live/useServer.ts';

/** Reads the newest unread message of a chat that mentions the user, when asked. */
export function useNewestMention(
  me: Identity,
): (conversation: Conversation) => Promise<ThreadedEntry | undefined> {
  const server = useServer();
  return async (conversation) => {
    if (!conversation.group || !conversation.chat.unread[me.id]) return undefined;
    const { newestMention } = await import('../../../server/app/newestMention.ts');
    return newestMention(server, me, conversation);
  };
}

export function useIsMentioned(me: Identity, conversation: Conversation): boolean {
  const read = useNewestMention(me);
  const { id, length, unread } = conversation.chat;
  const first = unread[me.id]?.first;
  const found = useLive(
    `${id} ${length} ${first ?? ''}`,
    // The list can do without the mark, if its code cannot be fetched.
    async () => !!(await read(conversation).catch(() => undefined)),
    ({ users, chats, entries }, last) => users || chats.includes(id) || (!!last && entries.length > 0),
  );
  return first !== undefined && !!found;
}
