import { chatId, membersOf } from '../messages/chain.ts';
import { chatsOf, readChat, type Chat } from './chats.ts';
import type { Core } from './Core.ts';
import type { Identity } from './Directory.ts';

export interface Conversation {
  peer: Identity;
  chat: Chat;
}

const MISSING_USER = {
  name: 'Missing user',
  order: 0,
  local: false,
  receipts: false,
  verified: {},
  keyring: undefined,
  key: undefined,
};

/** A user's chat with each other user, the most recent first. */
export async function listConversations({ store, directory }: Core, me: string): Promise<Conversation[]> {
  const peers = new Map((await directory.all()).map((user) => [user.id, user]));
  // A chat stays in the list even if its other user's row was removed or damaged.
  for (const id of (await chatsOf(store, me)).flatMap(membersOf)) {
    if (!peers.has(id)) peers.set(id, { ...MISSING_USER, id });
  }
  peers.delete(me);
  const conversations = await Promise.all(
    [...peers.values()].map(async (peer) => ({ peer, chat: await readChat(store, chatId(me, peer.id)) })),
  );
  return conversations
    .filter(({ peer, chat }) => peer.local || chat.length > 0)
    .sort((a, b) => b.chat.latest - a.chat.latest);
}
