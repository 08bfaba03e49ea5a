import { membersOf } from '../messages/chain.ts';
import type { Rows } from '../storage/schema.ts';
import { LAST, type Change, type Store } from '../storage/Store.ts';
import { chatsOf } from './chats.ts';
import type { Core } from './Core.ts';

/**
 * Deletes a user's private key and drafts, and the chats that no remaining user is in. What they sent to a
 * remaining user is that user's evidence, so it stays, with the public keys that check it.
 */
export function removeUser({ store, directory }: Core, id: string): Promise<void> {
  return store.exclusive(async () => {
    const users = await directory.rows();
    const remaining = users.filter((user) => user.local && user.id !== id).map((user) => user.id);
    const stays = (chat: string): boolean => membersOf(chat).some((member) => remaining.includes(member));
    const drafts = await store.keys('drafts', { from: `${id}/`, to: `${id}/~` });
    const changes = drafts.map((key): Change => ({ table: 'drafts', delete: key }));

    for (const chat of await chatsOf(store, id)) {
      if (!stays(chat)) for (const change of await chatRemoval(store, chat)) changes.push(change);
    }
    for (const user of users.filter((each) => !remaining.includes(each.id))) {
      const needed = (await chatsOf(store, user.id)).some(stays);
      const former = { ...user, local: false, privateKey: undefined, verified: {} };
      changes.push(needed ? { table: 'users', put: former } : { table: 'users', delete: user.id });
    }
    await store.write(changes);
    directory.forgetPrivateKeys();
  });
}

async function chatRemoval(store: Store, chat: string): Promise<Change[]> {
  const rows = (await store.list('entries', {
    index: 'place',
    from: [chat],
    to: [chat, LAST],
  })) as Rows['entries'][];
  const entries = rows.flatMap(({ order, id }): Change[] => [
    { table: 'entries', delete: order },
    { table: 'media', delete: id },
  ]);
  return [...entries, { table: 'chats', delete: chat }];
}
