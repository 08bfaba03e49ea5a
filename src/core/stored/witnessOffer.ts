import * as v from 'valibot';
import { wellFormed } from '../../storage/schema.ts';
import type { Core } from './Core.ts';
import { openJsonRow, sealRow } from './sealedRows.ts';

const WitnessOffer = v.object({
  v: v.literal(1),
  relay: v.string(),
  /** From its last token, in Base64. It is only the witness's claim. */
  certificate: v.optional(v.string()),
});

/** That a user's relay had a witness when they last signed in. */
export type WitnessOffer = v.InferOutput<typeof WitnessOffer>;

export const offerId = (user: string): string => `${user}/witness`;

/**
 * With this row, any tab asks the one that holds the connection to have a chat stamped now, or without a chat to find
 * out who the witness is. It is deleted once that has been tried.
 */
export const wishId = (user: string, chat = ''): string => `${user}/wish/${chat}`;

export async function readOffer(core: Core, user: string): Promise<WitnessOffer | undefined> {
  const row = await core.store.get('deliveries', offerId(user));
  return wellFormed(WitnessOffer, await openJsonRow(core, 'deliveries', row));
}

export async function saveOffer(core: Core, user: string, offer: WitnessOffer | undefined): Promise<void> {
  const id = offerId(user);
  await core.store.write([
    offer
      ? await sealRow(core, 'deliveries', id, JSON.stringify(offer))
      : { table: 'deliveries', delete: id },
  ]);
}
