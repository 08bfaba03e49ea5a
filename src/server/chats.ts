import { sha256 } from '../crypto/sha256.ts';
import { expected } from '../error.ts';
import { chainOf, chatOf } from '../messages/chain.ts';
import { parseStatement, type Statement } from '../messages/statement.ts';
import { ChatRow, EntryRow, wellFormed, type Rows } from '../storage/schema.ts';
import type { Store } from '../storage/Store.ts';

export type Chat = Rows['chats'];

/** Positions are searched up to here, which leaves room to count on exactly. */
export const MAX_POSITION = 2 ** 52;

/** A chat's summary. One that was lost or put back is first caught up from the entries, so no chain forks. */
export async function readChat(store: Store, id: string): Promise<Chat> {
  let chat = wellFormed(ChatRow, await store.get('chats', id)) ?? {
    id,
    length: 0,
    latest: 0,
    heads: {},
    unread: {},
  };
  const unsummarised = { index: 'place', from: [id, chat.length + 1], to: [id, MAX_POSITION] };
  for (const stored of await store.list('entries', unsummarised)) {
    const row = wellFormed(EntryRow, stored);
    const statement = row && (await statementIn(row));
    if (row && statement) chat = withEntry(chat, row, statement);
    chat.length = Math.ceil((stored as Pick<Rows['entries'], 'position'>).position);
  }
  return chat;
}

/** The summary once this entry is its newest. */
export function withEntry(
  chat: Chat,
  row: Pick<Rows['entries'], 'id' | 'order' | 'position'>,
  statement: Statement,
): Chat {
  const { from, to, seq } = statement;
  const chain = chainOf(statement);
  const heads =
    seq > (chat.heads[chain]?.seq ?? 0) ? { ...chat.heads, [chain]: { seq, id: row.id } } : chat.heads;
  const { count, first } = chat.unread[to.id] ?? { count: 0, first: row.position };
  const unread = { ...chat.unread, [to.id]: { count: count + 1, first } };
  // Whoever writes in a chat has it open.
  return { ...chat, length: row.position, latest: row.order, heads, unread: without(unread, from.id) };
}

export function markRead(store: Store, id: string, user: string): Promise<void> {
  return store.exclusive(async () => {
    const chat = await readChat(store, id);
    if (!chat.unread[user]) return;
    await store.write([{ table: 'chats', put: { ...chat, unread: without(chat.unread, user) } }]);
  });
}

function without(unread: Chat['unread'], user: string): Chat['unread'] {
  return Object.fromEntries(Object.entries(unread).filter(([id]) => id !== user));
}

async function statementIn(row: Rows['entries']): Promise<Statement | undefined> {
  try {
    const statement = parseStatement(row.statement);
    return chatOf(statement) === row.chat && (await sha256(row.statement)) === row.id ? statement : undefined;
  } catch (error) {
    expected(error);
    return undefined;
  }
}
