import * as v from 'valibot';
import { Count } from '../messages/canonical.ts';
import { chainOf } from '../messages/chain.ts';
import type { Statement } from '../messages/statement.ts';
import { SealedRow, wellFormed } from '../storage/schema.ts';
import { startingWith } from '../storage/Store.ts';
import type { Core } from './Core.ts';
import { openJsonRow, sealRow } from './sealedRows.ts';

/** For each chain, the number of its last statement. */
export const Reach = v.record(v.pipe(v.string(), v.maxLength(100)), Count);
export type Reach = v.InferOutput<typeof Reach>;

const Progress = v.object({
  /** What the receiver has signed for having, and the epoch of the card that they signed it under. */
  confirmed: Reach,
  epoch: Count,
  /** The epoch of the sender's card that the receiver has. */
  knows: Count,
  /** The position up to which a relay has stored the sender's statements, and that relay's store. */
  sent: Count,
  store: v.string(),
  /** In a group, which of the two people's stints `sent` is about. */
  stint: Count,
  /** The media that is on its way, and how many of its chunks the relay has stored. */
  file: v.optional(v.object({ id: v.string(), chunks: Count })),
});

/** How far one user's chat has got to one person on another device. The chat itself is the outbox. */
export type Progress = v.InferOutput<typeof Progress>;

export const deliveriesPrefix = (user: string, chat: string): string => `${user}/${chat}/`;

export async function readProgress(core: Core, id: string): Promise<Progress> {
  return (
    (await open(core, await core.store.get('deliveries', id))) ?? {
      confirmed: {},
      epoch: 0,
      knows: 0,
      sent: 0,
      store: '',
      stint: 0,
    }
  );
}

export async function saveProgress(core: Core, id: string, progress: Progress): Promise<void> {
  await core.store.write([await sealRow(core, 'deliveries', id, JSON.stringify(progress))]);
}

/** By receiver. */
export async function readAllProgress(
  core: Core,
  user: string,
  chat: string,
): Promise<Map<string, Progress>> {
  const prefix = deliveriesPrefix(user, chat);
  const rows = (await core.store.list('deliveries', startingWith(prefix))).flatMap(
    (row) => wellFormed(SealedRow, row) ?? [],
  );
  const all = await Promise.all(
    rows.map(async (row) => {
      const progress = await open(core, row);
      return progress ? [[row.id.slice(prefix.length), progress] as const] : [];
    }),
  );
  return new Map(all.flat());
}

export function furthest(...reaches: Reach[]): Reach {
  const result = new Map<string, number>();
  for (const [chain, seq] of reaches.flatMap((reach) => Object.entries(reach)))
    result.set(chain, Math.max(seq, result.get(chain) ?? 0));
  return Object.fromEntries(result);
}

export function covers(reach: Reach, statement: Statement): boolean {
  return statement.seq <= (reach[chainOf(statement)] ?? 0);
}

async function open(core: Core, stored: unknown): Promise<Progress | undefined> {
  return wellFormed(Progress, await openJsonRow(core, 'deliveries', stored));
}
