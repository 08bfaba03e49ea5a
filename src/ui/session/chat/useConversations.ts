import { listConversations, type Conversation } from '../../../core/reading/conversations.ts';
import { useLive } from '../live/useLive.ts';

export function useConversations(me: string): Conversation[] | undefined {
  const loaded = useLive(
    me,
    async (core) => ({ me, conversations: await listConversations(core, me) }),
    ({ users, chats }) => users ?? chats,
  );
  // One user's list is never shown as another's, even for a moment.
  return loaded?.me === me ? loaded.conversations : undefined;
}
