import { Decrypter, Encrypter } from 'age-encryption';
import * as v from 'valibot';
import { RelayAddress, type Seat } from '../../core/identity/relaySecrets.ts';
import { fromBase64, toBase64, toText } from '../../crypto/bytes.ts';
import { wellFormed } from '../../storage/schema.ts';
import type { Card, Circle } from '../card.ts';

export const DeviceName = v.pipe(v.string(), v.maxLength(100));

const Handover = v.object({
  names: v.record(v.string(), DeviceName),
  relay: v.optional(RelayAddress),
  /** Until each device has shown that it has the user's current key. */
  privateKey: v.optional(v.string()),
});

/** It rides in the card, because a device that lacks the current key cannot sign in to fetch mail. */
export type Handover = v.InferOutput<typeof Handover>;

export async function sealHandover(handover: Handover, { devices }: Circle): Promise<string> {
  const encrypter = new Encrypter();
  for (const { recipient } of devices) encrypter.addRecipient(recipient);
  return toBase64(await encrypter.encrypt(JSON.stringify(handover)));
}

export async function openHandover({ handover = '' }: Card, seat: Seat): Promise<Handover | undefined> {
  try {
    const decrypter = new Decrypter();
    decrypter.addIdentity(seat.identity);
    return wellFormed(Handover, JSON.parse(toText(await decrypter.decrypt(fromBase64(handover)))));
  } catch {
    return undefined;
  }
}
