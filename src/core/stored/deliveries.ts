import * as v from 'valibot';
import { Count } from '../../messages/canonical.ts';
import { VersionVector } from '../../messages/chain.ts';
import { SealedRow, wellFormed } from '../../storage/schema.ts';
import { startingWith } from '../../storage/Store.ts';
import type { Core } from './Core.ts';
import { openJsonRow, sealRow } from './sealedRows.ts';

const Progress = v.object({
  /** What the receiver has signed for having, and the epoch of the card that they signed it under. */
  confirmed: VersionVector,
  epoch: Count,
  /** The epoch of the sender's card that the receiver has. */
  knows: Count,
  /** The position up to which a relay has stored the sender's statements, and that relay's store. */
  sent: Count,
  store: v.string(),
  /** In a group, which of the two people's periods `sent` is about. */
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

async function open(core: Core, stored: unknown): Promise<Progress | undefined> {
  return wellFormed(Progress, await openJsonRow(core, 'deliveries', stored));
}
