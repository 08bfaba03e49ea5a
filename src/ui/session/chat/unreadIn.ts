import type { Conversation } from '../../../server/app/vocabulary.ts';

/** How many messages of these chats a user has not read. */
export function unreadIn(conversations: readonly Conversation[], user: string): number {
  return conversations.reduce((sum, { chat }) => sum + (chat.unread[user]?.count ?? 0), 0);
}
