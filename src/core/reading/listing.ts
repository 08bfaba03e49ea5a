import { isComposed } from '../../messages/body.ts';
import { toMessage } from '../../messages/conversion.ts';
import type { Message } from '../../messages/Message.ts';
import { LAST, type Query } from '../../storage/Store.ts';
import { allChats, readChat } from '../stored/chats.ts';
import type { Core } from '../stored/Core.ts';
import { inspect, type Entry } from './inspection.ts';
import { rememberStored } from './storedMessages.ts';

/** Messages from a user, to a user, or in a chat, by id. */
export interface Filter {
  by: 'from' | 'to' | 'chat';
  id: string;
}

/** The verified text, voice and file messages that still have their bodies, in order of admission. */
export async function listMessages(core: Core, filter?: Filter): Promise<Message[]> {
  const entries = await inspect(core, await core.store.list('entries', filter && byTime(filter)), 'full');
  return inTurn(entries).flatMap(({ verified }) => {
    if (!verified || verified.content.kind === 'absent' || !isComposed(verified.statement.type)) return [];
    const message = toMessage(verified.statement, verified.content, verified.envelope.media);
    rememberStored(core, message, verified.envelope);
    return [message];
  });
}

/** In order of admission, except that what a restore put back into a chat stands where it belongs there. */
function inTurn(entries: Entry[]): Entry[] {
  const chats = new Map<string | undefined, Entry[]>();
  for (const entry of entries.toSorted((a, b) => b.position - a.position)) {
    const chat = chats.get(entry.row?.chat) ?? [];
    chats.set(entry.row?.chat, chat);
    chat.push(entry);
  }
  return entries.sort((a, b) => a.order - b.order).flatMap(({ row }) => chats.get(row?.chat)?.pop() ?? []);
}

/** Entries by the time that they claim, failed ones included. */
export async function listByTime(
  core: Core,
  filter: Filter | undefined,
  order: { newestFirst: boolean; limit: number },
): Promise<Entry[]> {
  const query = { ...byTime(filter), reverse: order.newestFirst, limit: order.limit };
  return inspect(core, await core.store.list('entries', query));
}

function byTime(filter: Filter | undefined): Query {
  return filter ? { index: filter.by, from: [filter.id], to: [filter.id, LAST] } : { index: 'time' };
}

/** How many statements the chats have had that a listing can no longer find. */
export async function countMissing({ store }: Core): Promise<number> {
  const chats = await Promise.all((await allChats(store)).map((id) => readChat(store, id)));
  return Math.max(
    0,
    chats.reduce((sum, { length }) => sum + length, 0) - (await store.count('entries', { index: 'time' })),
  );
}
