import * as v from 'valibot';
import { sha256 } from '../../crypto/sha256.ts';
import type { Stamp } from '../../messages/stamp.ts';
import { wellFormed } from '../../storage/schema.ts';
import { startingWith, type Change } from '../../storage/Store.ts';
import type { Core } from './Core.ts';
import { openJsonRow, sealRow } from './sealedRows.ts';

const StoredStamp = v.object({ record: v.string(), list: v.string(), token: v.optional(v.string()) });

/** In no particular order, and unchecked. */
export async function readStamps(core: Core, chat: string): Promise<Stamp[]> {
  const rows = await core.store.list('deliveries', startingWith(`stamp/${chat}/`));
  const opened = await Promise.all(rows.map((row) => openJsonRow(core, 'deliveries', row)));
  return opened.flatMap((each) => wellFormed(StoredStamp, each) ?? []);
}

export async function stampChange(core: Core, chat: string, stamp: Stamp): Promise<Change> {
  return sealRow(core, 'deliveries', `stamp/${chat}/${await sha256(stamp.record)}`, JSON.stringify(stamp));
}
