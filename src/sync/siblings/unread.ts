import { readChat, withUnread, type Chat } from '../../core/stored/chats.ts';
import type { Core } from '../../core/stored/Core.ts';
import { statementIn } from '../../core/stored/entries.ts';
import { isMessage } from '../../messages/body.ts';
import { chainOf, covers, saidIn, type VersionVector } from '../../messages/chain.ts';
import type { Statement } from '../../messages/statement.ts';
import { EntryRow, wellFormed } from '../../storage/schema.ts';
import type { Change } from '../../storage/Store.ts';

/** Others' messages from the first unread one on. */
async function unreadIn({ store }: Core, chat: Chat, user: string): Promise<[position: number, Statement][]> {
  const first = chat.unread[user]?.first;
  const query = { index: 'place', from: [chat.id, first ?? 0], to: [chat.id, chat.length] };
  const found: [number, Statement][] = [];
  for (const stored of first === undefined ? [] : await store.list('entries', query)) {
    const row = wellFormed(EntryRow, stored);
    const statement = row && !row.early && !row.held && row.from !== user && (await statementIn(row));
    if (statement && isMessage(statement.type)) found.push([row.position, statement]);
  }
  return found;
}

/** How much of others' chains a user has been shown here. */
export async function readHere(core: Core, chat: Chat, user: string): Promise<VersionVector> {
  const read = new Map(Object.entries(chat.heads).map(([chain, head]) => [chain, saidIn(head).seq]));
  for (const [, statement] of await unreadIn(core, chat, user))
    read.set(chainOf(statement), Math.min(statement.seq - 1, read.get(chainOf(statement)) ?? 0));
  return Object.fromEntries([...read].filter(([chain, seq]) => seq > 0 && !chain.startsWith(user)));
}

/** What takes those out of a chat's unread messages that were read elsewhere. Call it inside `store.exclusive`. */
export async function readElsewhere(
  core: Core,
  id: string,
  user: string,
  read: VersionVector,
): Promise<Change[]> {
  const chat = await readChat(core.store, id);
  const before = chat.unread[user];
  const left = (await unreadIn(core, chat, user)).filter(([, statement]) => !covers(read, statement));
  if (!before || left.length >= before.count) return [];
  return [
    { table: 'chats', put: withUnread(chat, user, left[0] && { count: left.length, first: left[0][0] }) },
  ];
}
