import { isGroupEvent, isMessage } from '../../messages/body.ts';
import { chainOf } from '../../messages/chain.ts';
import type { Statement } from '../../messages/statement.ts';
import { branchesWith } from '../../rules/links.ts';
import { ChatRow, EntryRow, wellFormed, type Rows } from '../../storage/schema.ts';
import { MAX_NUMBER, type Key, type Store } from '../../storage/Store.ts';
import { statementIn } from './entries.ts';

export type Chat = Rows['chats'];

/** Each is looked up for every packet, and anyone can add to them. */
const MAX_COMING = 500;

export function emptyChat(id: string): Chat {
  return { id, length: 0, latest: 0, heads: {}, spoke: {}, receipts: {}, rosters: [], unread: {} };
}

/** A chat's summary. One that was lost or put back is first caught up from the entries, so no chain forks. */
export async function readChat(store: Store, id: string): Promise<Chat> {
  const [summary, newest] = await Promise.all([store.get('chats', id), lastPosition(store, id)]);
  let chat = wellFormed(ChatRow, summary) ?? { ...emptyChat(id), lost: newest > 0 ? undefined : [] };
  if (newest <= chat.length) return chat;
  const unsummarised = { index: 'place', from: [id, chat.length + 1], to: [id, MAX_NUMBER] };
  for (const stored of await store.list('entries', unsummarised)) {
    const row = wellFormed(EntryRow, stored);
    const statement = row && (await statementIn(row));
    if (row && statement) chat = withEntry(chat, row, statement);
    chat.length = Math.ceil((stored as Pick<Rows['entries'], 'position'>).position);
  }
  return chat;
}

/** It counts the chat's rows, so it is not for every message. */
export async function hasHoles(store: Store, { id, length }: Chat): Promise<boolean> {
  return (await store.count('entries', { index: 'place', from: [id, 1], to: [id, MAX_NUMBER] })) < length;
}

/** The highest position that has a row, or 0. */
export async function lastPosition(store: Store, chat: string, upTo = MAX_NUMBER): Promise<number> {
  const query = { index: 'place', from: [chat, 1], to: [chat, upTo], reverse: true, limit: 1 };
  const [row] = (await store.list('entries', query)) as Pick<Rows['entries'], 'position'>[];
  return row?.position ?? 0;
}

/** The summary once this entry is its newest. */
export function withEntry(
  chat: Chat,
  row: Pick<Rows['entries'], 'id' | 'order' | 'position' | 'early' | 'held' | 'rival' | 'coming'>,
  statement: Statement,
  receivers: readonly string[] = statement.to.roster === undefined ? [statement.to.id] : [],
): Chat {
  if (row.held) return { ...chat, length: row.position };
  const { type, from, seq } = statement;
  const chain = chainOf(statement);
  const head = chat.heads[chain];
  const said = head?.said ?? { seq: head?.seq ?? 0, at: head ? (head.at ?? row.position) : 0 };
  const heads =
    seq > (head?.seq ?? 0)
      ? { ...chat.heads, [chain]: { seq, id: row.id, at: row.position, ...(type === 'receipt' && { said }) } }
      : chat.heads;
  // Whoever signs in a chat has it open.
  const next: Chat = { ...withoutUnread(chat, from.id), length: row.position, heads };
  if (type === 'receipt') next.receipts = { ...chat.receipts, [from.id]: row.position };
  if (row.coming) next.coming = [...(chat.coming ?? []), row.id].slice(0, MAX_COMING);
  if (isGroupEvent(type)) next.rosters = [...chat.rosters, row.position];
  if (type === 'affirm') next.affirmations = [...(chat.affirmations ?? []), row.position];
  if (row.rival && !chat.forks?.some((fork) => fork.chain === chain))
    next.forks = [...(chat.forks ?? []), { chain, ids: [row.rival, row.id] }];
  if (next.forks?.some((fork) => fork.chain === chain))
    next.branches = branchesWith(
      chat.branches ?? [],
      [chain, { seq, id: row.id, at: row.position }],
      statement.prev,
      chat.heads[chain],
    );
  if (!isMessage(type) || row.early) return next;
  for (const receiver of receivers.filter((id) => id !== from.id)) {
    const { count, first } = chat.unread[receiver] ?? { count: 0, first: row.position };
    next.unread[receiver] = { count: count + 1, first };
  }
  return { ...next, latest: row.order, spoke: { ...chat.spoke, [from.id]: row.position } };
}

export function withoutUnread(chat: Chat, user: string): Chat {
  return { ...chat, unread: Object.fromEntries(Object.entries(chat.unread).filter(([id]) => id !== user)) };
}

export function withUnread(chat: Chat, user: string, unread: Chat['unread'][string] | undefined): Chat {
  return unread ? { ...chat, unread: { ...chat.unread, [user]: unread } } : withoutUnread(chat, user);
}

/** Every chat that has entries, found through them in case a summary was lost. */
export async function allChats(store: Store): Promise<string[]> {
  const chats = new Set((await store.keys('chats')).map(String));
  for (let from: Key = ['']; ;) {
    const [row] = (await store.list('entries', { index: 'place', from, limit: 1 })) as { chat: Key }[];
    if (typeof row?.chat !== 'string') return [...chats];
    chats.add(row.chat);
    from = [`${row.chat}\0`];
  }
}
