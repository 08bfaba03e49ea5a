import * as v from 'valibot';
import type { Core } from '../../core/stored/Core.ts';
import { openJsonRow, sealRow } from '../../core/stored/sealedRows.ts';
import { importSigningKey, type SigningKey } from '../../crypto/keys.ts';
import { wellFormed } from '../../storage/schema.ts';
import { readCard, signCard, type Card } from '../card.ts';
import { newThrowaway } from '../own/throwaway.ts';

const Herald = v.object({ card: v.string(), privateKey: v.string() });

/** Someone for a user with no key to sign in to relays as. It is kept, since only the sender of an envelope may track it. */
export async function heraldOf(core: Core, user: string): Promise<{ card: Card; key: SigningKey }> {
  const id = `${user}/farewell/herald`;
  const row = await core.store.get('deliveries', id);
  const known = wellFormed(Herald, await openJsonRow(core, 'deliveries', row));
  const herald = known ?? (await newHerald());
  if (!known) await core.store.write([await sealRow(core, 'deliveries', id, JSON.stringify(herald))]);
  return { card: await readCard(herald.card), key: await importSigningKey(herald.privateKey) };
}

async function newHerald(): Promise<v.InferOutput<typeof Herald>> {
  const { fields, key, privateKey } = await newThrowaway('Herald');
  return { card: await signCard(fields, key), privateKey };
}
