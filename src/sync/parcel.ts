import { hex } from '@scure/base';
import * as v from 'valibot';
import { decrypt, encrypt, importAesKey } from '../crypto/aesGcm.ts';
import { randomBytes, randomId, toBytes, toText, type Bytes } from '../crypto/bytes.ts';
import { wellFormed } from '../storage/schema.ts';
import { CHUNK_BYTES, KeyHistory, PacketEntry, type Claim } from './packet.ts';

/** A part takes 0.4 s at 1 Mbit/s, and that is how long it holds up a text. */
export const PARTS_IN_CHUNK = 5;
export const PART_BYTES = CHUNK_BYTES / PARTS_IN_CHUNK;
export const MAX_ENCLOSURE_BYTES = 4_000_000;
export const MAX_ENCLOSED = 1000;

const Enclosure = v.object({
  entries: v.pipe(v.array(PacketEntry), v.maxLength(MAX_ENCLOSED)),
  /** The keys of their signers, which spares each receiver looking them up. */
  histories: v.pipe(v.array(KeyHistory), v.maxLength(MAX_ENCLOSED)),
});

export type Enclosure = v.InferOutput<typeof Enclosure>;

export function newClaim(size: number): Claim {
  return { parcel: randomId(), key: hex.encode(randomBytes(32)), size };
}

export function partsOf({ size }: Claim): number {
  return Math.ceil(size / PART_BYTES);
}

export async function sealPart(claim: Claim, index: number, whole: Uint8Array): Promise<Bytes> {
  const part = whole.subarray(index * PART_BYTES, (index + 1) * PART_BYTES);
  return encrypt(await keyOf(claim), labelOf(claim, index), part);
}

/** Nothing if it is absent, altered or of the wrong size. */
export async function openPart(claim: Claim, index: number, sealed: Uint8Array): Promise<Bytes | undefined> {
  const part = await decrypt(await keyOf(claim), labelOf(claim, index), toBytes(sealed)).catch(
    () => undefined,
  );
  return part?.length === Math.min(PART_BYTES, claim.size - index * PART_BYTES) ? part : undefined;
}

export function readEnclosure(bytes: Uint8Array): Enclosure | undefined {
  try {
    return wellFormed(Enclosure, JSON.parse(toText(bytes)));
  } catch {
    return undefined;
  }
}

const keyOf = ({ key }: Claim): Promise<CryptoKey> => importAesKey(hex.decode(key));
const labelOf = ({ parcel }: Claim, index: number): string => `countersign-parcel/1 ${parcel} ${index}`;
