import { Conversations } from '../../../server/app/Conversations.ts';
import type { Conversation } from '../../../server/app/vocabulary.ts';
import { useLive } from '../live/useLive.ts';

export function useConversations(me: string): Conversation[] | undefined {
  const loaded = useLive(
    me,
    async (server) => ({ me, conversations: await new Conversations(server, me).list() }),
    ({ users, chats }) => users || chats.length > 0,
  );
  // One user's list is never shown as another's, even for a moment.
  return loaded?.me === me ? loaded.conversations : undefined;
}
