import { chatId, membersOf } from '../messages/chain.ts';
import { readChat, type Chat } from './chats.ts';
import type { Core } from './Core.ts';
import type { Identity } from './Directory.ts';

export interface Conversation {
  peer: Identity;
  chat: Chat;
}

/** A user's chat with each other user, the most recent first. */
export async function listConversations({ store, directory }: Core, me: string): Promise<Conversation[]> {
  const peers = new Map((await directory.all()).map((user) => [user.id, user]));
  // A chat stays in the list even if its other user's row was removed or damaged.
  for (const chat of await store.keys('chats')) {
    const members = membersOf(String(chat));
    for (const id of members.includes(me) ? members : []) {
      if (!peers.has(id)) peers.set(id, { id, name: 'Missing user', key: undefined });
    }
  }
  peers.delete(me);
  const conversations = await Promise.all(
    [...peers.values()].map(async (peer) => ({ peer, chat: await readChat(store, chatId(me, peer.id)) })),
  );
  return conversations.sort((a, b) => b.chat.latest - a.chat.latest);
}
