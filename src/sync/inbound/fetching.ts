import { concat } from '../../crypto/bytes.ts';
import { MAX_ENCLOSURE_BYTES, readEnclosure, type Enclosure } from '../enclosure.ts';
import type { Claim } from '../packet.ts';
import { openPart, partsOf, PARTS_IN_CHUNK } from '../parcel.ts';
import type { Post } from '../Post.ts';
import { paced } from '../relays/paced.ts';
import type { Session } from '../relays/Session.ts';

/** A parcel's chunks, from one of them on. It ends early at a part that the relay lacks or has altered. */
export async function* chunksOf(
  post: Post,
  session: Session,
  owner: string,
  claim: Claim,
  first = 0,
): AsyncGenerator<[index: number, Uint8Array]> {
  const range = { from: first * PARTS_IN_CHUNK, to: partsOf(claim) };
  const parts: Uint8Array[] = [];
  for await (const [index, { bytes }] of paced(post, session, range, (next) => [
    { t: 'get', owner, parcel: claim.parcel, index: next },
  ])) {
    const part = await openPart(claim, index, bytes);
    if (!part) return;
    if (parts.push(part) === PARTS_IN_CHUNK || index + 1 === range.to)
      yield [Math.floor(index / PARTS_IN_CHUNK), concat(parts.splice(0))];
  }
}

export async function fetchEnclosure(
  post: Post,
  session: Session,
  owner: string,
  claim: Claim,
): Promise<Enclosure | undefined> {
  if (claim.size > MAX_ENCLOSURE_BYTES || !session.can('parcels')) return undefined;
  const chunks: Uint8Array[] = [];
  for await (const [, chunk] of chunksOf(post, session, owner, claim)) chunks.push(chunk);
  return readEnclosure(concat(chunks));
}
