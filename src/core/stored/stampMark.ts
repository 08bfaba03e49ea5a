import * as v from 'valibot';
import { Count, Sha256 } from '../../messages/canonical.ts';
import { wellFormed } from '../../storage/schema.ts';
import type { Change } from '../../storage/Store.ts';
import type { Chat } from './chats.ts';
import type { Core } from './Core.ts';
import { findEntry } from './entries.ts';
import { openJsonRow, sealRow } from './sealedRows.ts';
import { STAMP_ROWS } from './stamps.ts';

const StampMark = v.object({
  v: v.literal(1),
  /** This device's newest stamp, and the fingerprint of the witness who dated it, if one has. */
  head: Sha256,
  witness: v.optional(Sha256),
  /** That witness's clock was far from this device's, so a better token is worth asking for. */
  offClock: v.optional(v.boolean()),
  /** The entry up to which that stamp and those before it list everything, and how the chat was numbered then. */
  upTo: v.optional(v.object({ id: v.string(), position: Count, revision: Count })),
});

/** How far this device has had a chat stamped. */
export type StampMark = v.InferOutput<typeof StampMark>;

export async function readMark(core: Core, chat: string): Promise<StampMark | undefined> {
  const row = await core.store.get('deliveries', STAMP_ROWS.mark + chat);
  return wellFormed(StampMark, await openJsonRow(core, 'deliveries', row));
}

export function markChange(core: Core, chat: string, mark: StampMark): Promise<Change> {
  return sealRow(core, 'deliveries', STAMP_ROWS.mark + chat, JSON.stringify(mark));
}

/** Nothing if the chat has been numbered anew since, so that something new may stand anywhere. */
export async function markedPosition(
  { store }: Core,
  { revision = 0 }: Chat,
  { upTo }: StampMark,
): Promise<number | undefined> {
  const holds = upTo?.revision === revision && (await findEntry(store, upTo.id))?.position === upTo.position;
  return holds ? upTo.position : undefined;
}
