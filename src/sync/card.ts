import { base64urlnopad } from '@scure/base';
import { Encrypter } from 'age-encryption';
import { compactVerify } from 'jose/jws/compact/verify';
import * as v from 'valibot';
import { readKeyring } from '../core/stored/Directory.ts';
import { toBytes, toText } from '../crypto/bytes.ts';
import type { SigningKey } from '../crypto/keys.ts';
import { signBytes } from '../crypto/signature.ts';
import { CountersignError } from '../error.ts';
import { Count, RandomId, Sha256 } from '../messages/canonical.ts';
import { MAX_KEYS, SignedRecord, type Keyring } from '../messages/Keyring.ts';
import { Username } from '../messages/statement.ts';

export const CARD_VERSION = 'countersign-card/1';

const CardFields = v.object({
  v: v.literal(CARD_VERSION),
  id: Sha256,
  name: Username,
  publicKeys: v.pipe(v.array(v.string()), v.maxLength(MAX_KEYS)),
  keyRecords: v.pipe(v.array(SignedRecord), v.maxLength(2 * MAX_KEYS)),
  /** age's hybrid recipient: ML-KEM-768 with X25519. */
  sealingKey: v.pipe(v.string(), v.regex(/^age1pq1[a-z0-9]{1900,2000}$/)),
  /** The user lives on this device. A card with a higher epoch replaces this one. */
  device: RandomId,
  epoch: Count,
  /** Where to deposit for this user, and what their client can do. The first release says neither. */
  relay: v.optional(v.pipe(v.string(), v.maxLength(300))),
  can: v.optional(v.array(v.string())),
});

export type CardFields = v.InferOutput<typeof CardFields>;

export interface Card extends CardFields {
  jws: string;
  keyring: Keyring;
}

export const ABILITIES = ['parcels'];

/** Whether its user fetches parcels, and admits what follows a file before that has come. */
export function takesParcels(card: Card | undefined): boolean {
  return !!card?.can?.includes('parcels');
}

/** A compact JWS. It is put together here because jose signs only with a key that it can hold. */
export async function signCard(fields: CardFields, key: SigningKey): Promise<string> {
  const signed = [{ alg: 'PS256', typ: 'countersign-card' }, fields]
    .map((part) => base64urlnopad.encode(toBytes(JSON.stringify(part))))
    .join('.');
  return `${signed}.${base64urlnopad.encode(await signBytes(key, toBytes(signed)))}`;
}

/** The card holds only if its key is the one that its id leads to. With `id`, it must be that user's. */
export async function readCard(jws: string, id?: string): Promise<Card> {
  try {
    const fields = v.parse(CardFields, JSON.parse(toText(base64urlnopad.decode(jws.split('.')[1] ?? ''))));
    if (id !== undefined && fields.id !== id) throw new Error('It is someone else’s');
    const keyring = await readKeyring(fields);
    const key = keyring.current;
    if (!key) throw new Error('It has no key');
    await compactVerify(jws, key.handle, { algorithms: ['PS256'] });
    await checkSealingKey(fields.sealingKey);
    return { ...fields, jws, keyring };
  } catch (cause) {
    throw new CountersignError(
      'bad-card',
      'The contact card does not fit the fingerprint. Someone may have swapped it.',
      { cause },
    );
  }
}

/** Some keys of the right form fail only when something is sealed to them. */
async function checkSealingKey(recipient: string): Promise<void> {
  const encrypter = new Encrypter();
  encrypter.addRecipient(recipient);
  await encrypter.encrypt('');
}

/** A longer history of keys wins over any epoch, so a retired key cannot take a user back. */
export function supersedes(card: Card, earlier: Card): boolean {
  return (
    card.keyring.continues(earlier.keyring) &&
    (card.keyRecords.length > earlier.keyRecords.length || card.epoch > earlier.epoch)
  );
}
