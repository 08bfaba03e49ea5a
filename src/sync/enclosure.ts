import * as v from 'valibot';
import { concat, toBytes, toText, type Bytes } from '../crypto/bytes.ts';
import { wellFormed } from '../storage/schema.ts';
import { KeyHistory, PacketEntry } from './packet.ts';

/** Packed or unpacked. */
export const MAX_ENCLOSURE_BYTES = 4_000_000;
export const MAX_ENCLOSED = 1000;
const PIECE_BYTES = 8192;

const Enclosure = v.object({
  entries: v.pipe(v.array(PacketEntry), v.maxLength(MAX_ENCLOSED)),
  /** The keys of their signers, which spares each receiver looking them up. */
  histories: v.pipe(v.array(KeyHistory), v.maxLength(MAX_ENCLOSED)),
});

/** Entries that many members get alike, in one parcel. */
export type Enclosure = v.InferOutput<typeof Enclosure>;

/** Nothing if it is too large. Receipts repeat each other's ids, and so shrink to a third. */
export async function packEnclosure(enclosure: Enclosure): Promise<Bytes | undefined> {
  const bytes = toBytes(JSON.stringify(enclosure));
  return bytes.length > MAX_ENCLOSURE_BYTES ? undefined : through(new CompressionStream('deflate'), bytes);
}

export async function readEnclosure(packed: Bytes): Promise<Enclosure | undefined> {
  try {
    const bytes = await through(new DecompressionStream('deflate'), packed);
    return bytes && wellFormed(Enclosure, JSON.parse(toText(bytes)));
  } catch {
    return undefined;
  }
}

/** Gives up as soon as too much has come out. The input goes in small pieces, since each is unpacked whole. */
async function through({ readable, writable }: CompressionStream, bytes: Bytes): Promise<Bytes | undefined> {
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  void (async () => {
    for (let start = 0; start < bytes.length; start += PIECE_BYTES)
      await writer.write(bytes.subarray(start, start + PIECE_BYTES));
    await writer.close();
  })().catch(() => undefined);
  const pieces: Uint8Array[] = [];
  for (let size = 0; size <= MAX_ENCLOSURE_BYTES;) {
    const { value } = await reader.read();
    if (!value) return concat(pieces);
    pieces.push(value);
    size += value.length;
  }
  await reader.cancel();
  return undefined;
}
