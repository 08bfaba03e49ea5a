import { Decrypter, Encrypter } from 'age-encryption';
import * as v from 'valibot';
import { RelayAddress } from '../core/identity/relaySecrets.ts';
import { Ahead } from '../core/stored/deliveries.ts';
import { Notes } from '../core/stored/notes.ts';
import { concat, toBytes } from '../crypto/bytes.ts';
import type { SigningKey } from '../crypto/keys.ts';
import { sha256 } from '../crypto/sha256.ts';
import { sign, verify } from '../crypto/signature.ts';
import { Count, RandomId, Sha256, Time } from '../messages/canonical.ts';
import { VersionVector } from '../messages/chain.ts';
import { MAX_KEYS, SignedRecord } from '../messages/Keyring.ts';
import { Username } from '../messages/statement.ts';
import { wellFormed } from '../storage/schema.ts';
import type { Box, Card } from './card.ts';
import { MAX_FRAME_BYTES, splitLine } from './protocol.ts';

export const PACKET_VERSION = 'countersign-packet/1';
export const CHUNK_BYTES = 256_000;
export const MAX_NEEDS = 200;
export const MAX_RELAYS = 16;

export const PacketEntry = v.object({
  statement: v.string(),
  signature: v.string(),
  body: v.string(),
  early: v.optional(v.boolean()),
  held: v.optional(v.boolean()),
  lapsed: v.optional(Sha256),
  /** Its body is left out here, which does not mean that it is gone. */
  coming: v.optional(v.boolean()),
  /** Only between a user's own devices: what it follows that came before a joining, and when it first arrived. */
  outside: v.optional(v.array(Sha256)),
  arrived: v.optional(Time),
});

export const KeyHistory = v.object({
  id: Sha256,
  publicKeys: v.pipe(v.array(v.string()), v.maxLength(MAX_KEYS)),
  keyRecords: v.pipe(v.array(SignedRecord), v.maxLength(2 * MAX_KEYS)),
});

/** A parcel of the sender's on the receiver's relay, and the key that opens it. */
export const Claim = v.object({ parcel: RandomId, key: Sha256, size: Count });

/** Someone whom a user knows, as one of the user's devices tells another. */
export const Person = v.object({
  ...KeyHistory.entries,
  name: Username,
  rivals: v.optional(v.array(v.omit(KeyHistory, ['id']))),
  card: v.optional(v.string()),
});

/** One of a user's choices, such as whom they have blocked. An empty value takes it back. */
export const Choice = v.object({ key: v.string(), value: v.string(), at: Count });

const Sibling = v.object({
  device: RandomId,
  at: Count,
  notes: Notes,
  /** The sender believes that this is news, and wants it confirmed. */
  tells: v.optional(v.boolean()),
  people: v.optional(v.array(Person)),
  /** The sender's choices with numbers past `after` and up to `upTo`, and how many of the receiver's it has. */
  choices: v.optional(v.object({ after: Count, upTo: Count, last: v.boolean(), items: v.array(Choice) })),
  hasChoices: v.optional(Count),
  /** The same for the chat's stamps. Each is checked by itself, so one of a later version spoils no packet. */
  stamps: v.optional(
    v.object({ after: Count, upTo: Count, items: v.pipe(v.array(v.unknown()), v.maxLength(500)) }),
  ),
  hasStamps: v.optional(Count),
});

const Url = v.pipe(v.string(), v.maxLength(300));

const Header = v.object({
  v: v.literal(PACKET_VERSION),
  from: Sha256,
  to: Sha256,
  chat: v.pipe(v.string(), v.regex(/^[0-9a-f]{64}(:[0-9a-f]{64})?$/)),
  /** The epoch of the sender's card, and of the receiver's card that the sender has. */
  epoch: Count,
  knows: Count,
  /** That card's `since`. */
  since: v.optional(Count),
  /** From one of a user's devices to another. */
  sibling: v.optional(Sibling),
  /** Until the receiver has confirmed the sender's card: that card, and the secret of an invite that was opened. */
  card: v.optional(v.string()),
  invite: v.optional(v.string()),
  /** With those, to a contact: the sender's own relay, and their signature that the two are contacts. */
  home: v.optional(
    v.object({ ...RelayAddress.entries, url: Url, store: v.pipe(v.string(), v.maxLength(100)) }),
  ),
  pass: v.optional(v.pipe(v.string(), v.maxLength(2000))),
  /** The receiver's own such signature, in case a restore has made them forget. */
  yourPass: v.optional(v.pipe(v.string(), v.maxLength(2000))),
  /** With a roster: the other relays that members use. */
  relays: v.optional(v.pipe(v.array(Url), v.maxLength(MAX_RELAYS))),
  /** The sender's signed confirmation of what they have stored in this chat. Of the receiver's chains, only what is whole. */
  reach: VersionVector,
  ahead: v.optional(Ahead),
  /** It only passes receipts on, and needs no confirmation. */
  quiet: v.optional(v.boolean()),
  /** Asks for a confirmation, and asks for whatever lies beyond `reach`. */
  ask: v.optional(v.boolean()),
  want: v.optional(v.boolean()),
  /** The same two for one person's own statements alone, which spares listing every chain of a large group. */
  nudge: v.optional(v.boolean()),
  nudged: v.optional(v.boolean()),
  /** Asks for statements by id, and for the keys that signed others. The answer to the latter is one `history`. */
  needs: v.optional(v.pipe(v.array(Sha256), v.maxLength(MAX_NEEDS))),
  needsKeys: v.optional(v.pipe(v.array(Sha256), v.maxLength(5))),
  /** Those that were asked for and cannot be given. */
  lacks: v.optional(v.pipe(v.array(Sha256), v.maxLength(MAX_NEEDS))),
  history: v.optional(KeyHistory),
  /** How many leading chunks the sender has of media that is still coming. */
  partial: v.optional(v.record(Sha256, Count)),
  entries: v.pipe(v.array(PacketEntry), v.maxLength(500)),
  /** In place of `entries`, where many get the same. */
  enclosure: v.optional(Claim),
  /** In place of a statement's chunks. The receiver names the parcels that turn out to be gone as `lost`. */
  media: v.optional(v.object({ id: Sha256, ...Claim.entries })),
  lost: v.optional(v.pipe(v.array(RandomId), v.maxLength(MAX_NEEDS))),
  /** The sender has revoked their last key. This alone needs no signature, since the history has its own. */
  revocation: v.optional(KeyHistory),
  /** Describes the bytes after the signature. */
  chunk: v.optional(v.object({ id: Sha256, index: v.pipe(Count, v.maxValue(400)), sha256: Sha256 })),
});

export type PacketEntry = v.InferOutput<typeof PacketEntry>;
export type KeyHistory = v.InferOutput<typeof KeyHistory>;
export type Person = v.InferOutput<typeof Person>;
export type Choice = v.InferOutput<typeof Choice>;
export type Sibling = v.InferOutput<typeof Sibling>;
export type Claim = v.InferOutput<typeof Claim>;
export type Header = v.InferOutput<typeof Header>;

export interface Packet {
  header: Header;
  chunk: Uint8Array;
  /** Nothing in the packet is to be believed before this says so. */
  isSignedBy: (card: Card) => Promise<boolean>;
}

/** The header names its receiver, so it cannot be passed on as if it were for someone else. */
export async function signPacket(header: Header, chunk: Uint8Array, key: SigningKey): Promise<Uint8Array> {
  const line = JSON.stringify(fitted(header, chunk));
  return concat([toBytes(`${line}\n${await sign(key, line)}\n`), chunk]);
}

export function seal(bytes: Uint8Array, { sealingKey }: Pick<Box, 'sealingKey'>): Promise<Uint8Array> {
  const encrypter = new Encrypter();
  encrypter.addRecipient(sealingKey);
  return encrypter.encrypt(bytes);
}

export function unseal(sealed: Uint8Array, sealingKeys: readonly string[]): Promise<Uint8Array> {
  const decrypter = new Decrypter();
  for (const identity of sealingKeys) decrypter.addIdentity(identity);
  return decrypter.decrypt(sealed);
}

/** Room for the signature, the sealing and the frame's own line. */
const MAX_HEADER_BYTES = MAX_FRAME_BYTES - 10_000;

/**
 * A header that fits a frame. Someone can make a statement that only just fitted their own packet, and all that follows
 * it would wait behind it. So the confirmation gives way first, then the bodies, which their authors are asked for.
 */
function fitted(header: Header, chunk: Uint8Array): Header {
  const unconfirming = { ...header, reach: {}, card: undefined };
  const bodiless = {
    ...header,
    history: undefined,
    entries: header.entries.map((each) => ({ ...each, body: '' })),
  };
  const fits = (each: Header): boolean =>
    toBytes(JSON.stringify(each)).length + chunk.length <= MAX_HEADER_BYTES;
  return [header, unconfirming].find(fits) ?? bodiless;
}

/** Nothing if it is not for these keys, or is malformed. */
export async function openPacket(
  sealed: Uint8Array,
  sealingKeys: readonly string[],
): Promise<Packet | undefined> {
  try {
    const [line, rest] = splitLine(await unseal(sealed, sealingKeys));
    const [signature, chunk] = splitLine(rest);
    const header = wellFormed(Header, JSON.parse(line));
    if (
      !header ||
      chunk.length > CHUNK_BYTES ||
      (header.chunk && header.chunk.sha256 !== (await sha256(chunk)))
    )
      return undefined;
    const isSignedBy = async ({ id, keyring: { current } }: Card): Promise<boolean> =>
      id === header.from && !!current && verify(current, line, signature);
    return { header, chunk, isSignedBy };
  } catch {
    return undefined;
  }
}
