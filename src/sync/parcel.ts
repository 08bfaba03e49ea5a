import { hex } from '@scure/base';
import { decrypt, encrypt, importAesKey } from '../crypto/aesGcm.ts';
import { randomBytes, randomId, toBytes, type Bytes } from '../crypto/bytes.ts';
import { CHUNK_BYTES, type Claim } from './packet.ts';

/** A part takes 0.4 s at 1 Mbit/s, and that is how long it holds up a text. */
export const PARTS_IN_CHUNK = 5;
export const PART_BYTES = CHUNK_BYTES / PARTS_IN_CHUNK;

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

const keyOf = ({ key }: Claim): Promise<CryptoKey> => importAesKey(hex.decode(key));
const labelOf = ({ parcel }: Claim, index: number): string => `countersign-parcel/1 ${parcel} ${index}`;
