import type { Rows } from '../../storage/schema.ts';
import { certificateStoreId } from '../../storage/settings.ts';
import { LAST, startingWith, type Change, type Store } from '../../storage/Store.ts';
import { everyoneIn } from '../reading/groups.ts';
import { allChats } from '../stored/chats.ts';
import type { Core } from '../stored/Core.ts';
import { stampedChatOf } from '../stored/stamps.ts';
import { eraseDeleted } from './chatDeletion.ts';

/**
 * Deletes a user's private key, drafts and trust store, and the chats that no remaining user is in. What they sent to a
 * remaining user is that user's evidence, so it stays, with the public keys that check it.
 */
export async function removeUser(core: Core, id: string): Promise<void> {
  const { store, directory } = core;
  await store.exclusive(async () => {
    const users = await directory.rows();
    const remaining = users.filter((user) => user.local && user.id !== id).map((user) => user.id);
    const chats = await Promise.all(
      (await allChats(store)).map(async (chat) => ({ chat, people: await everyoneIn(core, chat) })),
    );
    const staying = chats.filter(({ people }) => people.some((person) => remaining.includes(person)));
    const changes: Change[] = [{ table: 'settings', delete: certificateStoreId(id) }];
    for (const table of ['drafts', 'deliveries', 'inbox'] as const) {
      for (const key of await store.keys(table, startingWith(`${id}/`))) changes.push({ table, delete: key });
    }

    const left = new Set(chats.map(({ chat }) => chat));
    for (const each of chats.filter(({ people }) => people.includes(id))) {
      if (staying.includes(each)) continue;
      left.delete(each.chat);
      for (const change of await chatRemoval(store, each.chat)) changes.push(change);
    }
    // Also those that another device sent ahead of their chat.
    for (const key of await store.keys('deliveries', startingWith('stamp'))) {
      const chat = stampedChatOf(key);
      if (chat && !left.has(chat)) changes.push({ table: 'deliveries', delete: key });
    }
    for (const user of users.filter((each) => !remaining.includes(each.id))) {
      const needed =
        users.some((each) => remaining.includes(each.id) && each.contacts[user.id]) ||
        staying.some(({ people }) => people.includes(user.id));
      const former = {
        ...user,
        local: false,
        privateKey: undefined,
        link: undefined,
        verified: {},
        contacts: {},
        pinned: undefined,
        markedUnread: undefined,
        archived: undefined,
        deleted: undefined,
        nicknames: undefined,
      };
      changes.push(needed ? { table: 'users', put: former } : { table: 'users', delete: user.id });
    }
    await store.write(changes);
    directory.forgetPrivateKeys();
  });
  await eraseDeleted(core);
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
  // An older backup of this chat may come back. Going on from it as the same device would sign a second history.
  return [...entries, { table: 'chats', delete: chat }, { table: 'settings', delete: 'device' }];
}
