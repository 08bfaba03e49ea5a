import * as v from 'valibot';
import { listConversations } from '../../core/reading/conversations.ts';
import { inspectSpan } from '../../core/reading/inspection.ts';
import { readChat } from '../../core/stored/chats.ts';
import { readComing } from '../../core/stored/coming.ts';
import type { Core } from '../../core/stored/Core.ts';
import { openJsonRow, sealRow } from '../../core/stored/sealedRows.ts';
import { Count, RandomId, Sha256 } from '../../messages/canonical.ts';
import { wellFormed } from '../../storage/schema.ts';
import type { Change } from '../../storage/Store.ts';

/** The list has to fit an envelope. Older chats come too, without being waited for. */
const MAX_CHATS = 3000;

/** What a newly linked device still waits for. */
export const Arrival = v.object({
  from: RandomId,
  /** How many entries there were to come, in all. */
  total: Count,
  choices: v.boolean(),
  /** By chat: how many entries it had, and the id of the last. */
  chats: v.record(v.string(), v.object({ count: Count, last: Sha256 })),
});

export type Arrival = v.InferOutput<typeof Arrival>;

const idOf = (user: string): string => `${user}/arrival`;

export async function arrivalFrom(core: Core, user: string, device: string): Promise<Arrival> {
  const arrival: Arrival = { from: device, total: 0, choices: true, chats: {} };
  for (const { chat } of (await listConversations(core, user)).slice(0, MAX_CHATS)) {
    const newest = await inspectSpan(core, chat.id, Math.max(1, chat.length - 20), chat.length);
    const last = newest.findLast(({ verified, row }) => verified && !row?.held && !row?.rival)?.verified?.id;
    if (!last) continue;
    arrival.chats[chat.id] = { count: chat.length, last };
    arrival.total += chat.length;
  }
  return arrival;
}

export async function readArrival(core: Core, user: string): Promise<Arrival | undefined> {
  return wellFormed(
    Arrival,
    await openJsonRow(core, 'deliveries', await core.store.get('deliveries', idOf(user))),
  );
}

/** It is deleted once nothing is left. */
export async function arrivalChange(core: Core, user: string, arrival: Arrival | undefined): Promise<Change> {
  return arrival && (arrival.choices || Object.keys(arrival.chats).length > 0)
    ? sealRow(core, 'deliveries', idOf(user), JSON.stringify(arrival))
    : { table: 'deliveries', delete: idOf(user) };
}

/** How many entries are here whole, of how many. Nothing once all are. */
export async function progressOf(
  core: Core,
  user: string,
): Promise<{ done: number; total: number } | undefined> {
  const arrival = await readArrival(core, user);
  if (!arrival) return undefined;
  let missing = 0;
  for (const [id, { count }] of Object.entries(arrival.chats)) {
    const chat = await readChat(core.store, id);
    missing += Math.min(
      count,
      Math.max(0, count - chat.length) + (await readComing(core.store, chat)).length,
    );
  }
  return { done: arrival.total - missing, total: arrival.total };
}
