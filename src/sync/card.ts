import { base64urlnopad } from '@scure/base';
import { Encrypter } from 'age-encryption';
import { compactVerify } from 'jose/jws/compact/verify';
import * as v from 'valibot';
import { readKeyring } from '../core/stored/Directory.ts';
import { toBytes, toText } from '../crypto/bytes.ts';
import type { SigningKey } from '../crypto/keys.ts';
import { sha256 } from '../crypto/sha256.ts';
import { signBytes } from '../crypto/signature.ts';
import { CountersignError } from '../error.ts';
import { Count, RandomId, Sha256 } from '../messages/canonical.ts';
import { MAX_KEYS, SignedRecord, type Keyring } from '../messages/Keyring.ts';
import { MAX_DEVICES } from '../messages/limits.ts';
import { Username } from '../messages/statement.ts';

export const CARD_VERSION = 'countersign-card/1';

export const MAX_UNLINKED = 1000;

/** age's hybrid recipient: ML-KEM-768 with X25519. */
const SealingKey = v.pipe(v.string(), v.regex(/^age1pq1[a-z0-9]{1900,2000}$/));

const Device = v.object({
  id: RandomId,
  /** When it was linked, and by which device. */
  linked: Count,
  by: v.optional(RandomId),
  /** The X25519 key to which the handover is sealed. It never changes. */
  recipient: v.pipe(v.string(), v.regex(/^age1[a-z0-9]{58}$/)),
  /** Its name in chains, and how many of the user's keys it knew of when it made `sealingKey`. */
  chain: RandomId,
  keys: Count,
  sealingKey: SealingKey,
  dated: Count,
});

/** The devices of a user who has ever linked one, oldest first. */
const Circle = v.object({
  id: RandomId,
  devices: v.pipe(v.array(Device), v.minLength(1), v.maxLength(MAX_DEVICES)),
  unlinked: v.pipe(v.array(RandomId), v.maxLength(MAX_UNLINKED)),
  /** When the card's `relay` was chosen. */
  settled: Count,
});

const CardFields = v.object({
  v: v.literal(CARD_VERSION),
  id: Sha256,
  name: Username,
  publicKeys: v.pipe(v.array(v.string()), v.maxLength(MAX_KEYS)),
  keyRecords: v.pipe(v.array(SignedRecord), v.maxLength(2 * MAX_KEYS)),
  /** The user's first device and its key. A card with a higher epoch replaces this one. */
  sealingKey: SealingKey,
  device: RandomId,
  epoch: Count,
  /** The epoch since which nothing but sealing keys has changed. */
  since: v.optional(Count),
  circle: v.optional(Circle),
  /** What only the circle's devices can read. */
  handover: v.optional(v.pipe(v.string(), v.maxLength(40_000))),
  /** Where to deposit for this user, and what their client can do. The first release says neither. */
  relay: v.optional(v.pipe(v.string(), v.maxLength(300))),
  can: v.optional(v.array(v.string())),
});

export type CardFields = v.InferOutput<typeof CardFields>;

export type Circle = v.InferOutput<typeof Circle>;
export type Device = v.InferOutput<typeof Device>;

/** Where one device's mail goes, the key that it is sealed to, and when that was made. */
export interface Box extends Pick<Device, 'sealingKey' | 'dated'> {
  device: string;
  mailbox: string;
}

export interface Card extends CardFields {
  jws: string;
  keyring: Keyring;
  boxes: Box[];
}

export const ABILITIES = ['parcels', 'devices'];

/** Whether its user writes to each of a person's devices, and looks for their new sealing keys unasked. */
export function knowsDevices(card: Card | undefined): boolean {
  return !!card?.can?.includes('devices');
}

/** Changes when mail that waits for its user may no longer open. A day's key is kept for that mail, so its renewal is no change. */
export function sealingOf(card: Card): string {
  return knowsDevices(card) ? String(sinceOf(card)) : card.sealingKey.slice(-32);
}

export function hasSeveralDevices(card: Card | undefined): boolean {
  return !!card && card.boxes.length > 1;
}

/** The epoch of the last change that its user's contacts have to hear of. */
export function sinceOf({ since, epoch }: Pick<CardFields, 'since' | 'epoch'>): number {
  return since ?? epoch;
}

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
    const boxes = await boxesOf(fields);
    for (const each of new Set([fields, ...boxes].map(({ sealingKey }) => sealingKey)))
      await checkSealingKey(each);
    return { ...fields, jws, keyring, boxes };
  } catch (cause) {
    throw new CountersignError(
      'bad-card',
      'The contact card does not fit the fingerprint. Someone may have swapped it.',
      { cause },
    );
  }
}

/** The first device has the mailbox that the first release knows of. */
function boxesOf({ id: user, circle, device, sealingKey, epoch }: CardFields): Promise<Box[]> {
  return Promise.all(
    (circle?.devices ?? [{ id: device, sealingKey, dated: epoch }]).map(async (each, index) => ({
      device: each.id,
      mailbox: index === 0 ? user : await sha256(`${user}/${each.id}`),
      sealingKey: each.sealingKey,
      dated: each.dated,
    })),
  );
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
