import * as v from 'valibot';
import { sha256 } from '../../crypto/sha256.ts';
import type { Stamp } from '../../messages/stamp.ts';
import { wellFormed } from '../../storage/schema.ts';
import { startingWith, type Change, type Key } from '../../storage/Store.ts';
import type { Core } from './Core.ts';
import { openJsonRow, sealRow } from './sealedRows.ts';

export const StoredStamp = v.object({ record: v.string(), list: v.string(), token: v.optional(v.string()) });

const NotedStamp = v.object({
  ...StoredStamp.entries,
  /** The hash of its token's certificate, and its time. They only say which of thousands of tokens are worth checking. */
  hint: v.optional(v.object({ by: v.string(), time: v.string() })),
});

export type NotedStamp = v.InferOutput<typeof NotedStamp>;

/** One stamp in the order in which a chat's were kept here, and the other device of the user's that it came from. */
export interface Logged {
  number: number;
  id: string;
  from: string;
}

/** What the ids of a chat's rows begin with: its stamps, their log, and how far this device has got. */
export const STAMP_ROWS = { stamp: 'stamp/', log: 'stamplog/', mark: 'stampmark/' } as const;

const prefixOf = (kind: 'stamp' | 'log', chat: string): string => `${STAMP_ROWS[kind]}${chat}/`;
const placeOf = (chat: string, number: number): string =>
  prefixOf('log', chat) + String(number).padStart(10, '0');

/** Nothing for any other row of the table. */
export function stampedChatOf(
  key: Key,
  kinds: readonly string[] = Object.values(STAMP_ROWS),
): string | undefined {
  return kinds.some((kind) => String(key).startsWith(kind)) ? String(key).split('/')[1] : undefined;
}

/** In no particular order, and unchecked. */
export async function readStamps(core: Core, chat: string): Promise<Stamp[]> {
  return (await readNotedStamps(core, chat)).map(withoutHint);
}

export async function readNotedStamps(core: Core, chat: string): Promise<NotedStamp[]> {
  const rows = await core.store.list('deliveries', startingWith(prefixOf('stamp', chat)));
  const opened = await Promise.all(rows.map((row) => openJsonRow(core, 'deliveries', row)));
  return opened.flatMap((each) => wellFormed(NotedStamp, each) ?? []);
}

export async function hasStamps({ store }: Core, chat: string): Promise<boolean> {
  return (await store.keys('deliveries', { ...startingWith(prefixOf('stamp', chat)), limit: 1 })).length > 0;
}

export async function readStamp(core: Core, chat: string, id: string): Promise<Stamp | undefined> {
  const row = await core.store.get('deliveries', prefixOf('stamp', chat) + id);
  return wellFormed(StoredStamp, await openJsonRow(core, 'deliveries', row));
}

export async function stampChange(core: Core, chat: string, stamp: NotedStamp): Promise<Change> {
  const id = prefixOf('stamp', chat) + (await sha256(stamp.record));
  return sealRow(core, 'deliveries', id, JSON.stringify(stamp));
}

/** Also logs them, so that the user's other devices get them. Call it inside `store.exclusive`, once for each commit. */
export async function loggedStampChanges(
  core: Core,
  chat: string,
  stamps: readonly NotedStamp[],
  from = '',
): Promise<Change[]> {
  const query = { ...startingWith(prefixOf('log', chat)), reverse: true, limit: 1 };
  let { number = 0 } = (await core.store.keys('deliveries', query)).map(loggedAs)[0] ?? {};
  const changes: Change[] = [];
  for (const stamp of stamps) {
    const key = `${placeOf(chat, ++number)}/${await sha256(stamp.record)}/${from}`;
    changes.push(await stampChange(core, chat, stamp), await sealRow(core, 'deliveries', key, ''));
  }
  return changes;
}

export async function readLog(
  { store }: Core,
  chat: string,
  after: number,
  limit: number,
): Promise<Logged[]> {
  const query = { ...startingWith(prefixOf('log', chat)), from: placeOf(chat, after + 1), limit };
  return (await store.keys('deliveries', query)).map(loggedAs);
}

function loggedAs(key: Key): Logged {
  const [, , number, id = '', from = ''] = String(key).split('/');
  return { number: Number(number), id, from };
}

const withoutHint = ({ hint, ...stamp }: NotedStamp): Stamp => stamp;
