import { concat } from '../../crypto/bytes.ts';
import { chunksOf } from '../lines.ts';
import { crc32 } from './crc32.ts';

// An unpacker that reads from the front takes an entry to end where its content seems to, and what follows for
// further entries.

const DESCRIPTOR = [0x50, 0x4b, 0x07, 0x08] as const;
/** Its signature, checksum and size. */
const DESCRIPTOR_BYTES = 12;
const WINDOW_BYTES = 1_000_000;

/** Where an entry's data lies in the archive. */
interface Place {
  offset: number;
  size: number;
}

/** Node ignores what follows a Deflate stream. But one that fills its place is broken without its last byte. */
export async function deflateEndsEarly(
  blob: Blob,
  { offset, size }: Place,
  unpackedSize: number,
): Promise<boolean> {
  if (!(await inflates(blob.slice(offset, offset + size - 1), unpackedSize))) return false;
  // A platform that minds no stream being cut short must not have every proof refused.
  return !(await inflates(new Blob([Uint8Array.of(0)]), 0));
}

async function inflates(data: Blob, maxBytes: number): Promise<boolean> {
  let left = maxBytes;
  try {
    for await (const chunk of chunksOf(data.stream().pipeThrough(new DecompressionStream('deflate-raw'))))
      if ((left -= chunk.length) < 0) break;
    return true;
  } catch {
    return false;
  }
}

/** Whether stored content has what may be a data descriptor. It is quick, and most files have none. */
export class DescriptorWatch {
  found = false;
  #tail: Uint8Array = new Uint8Array();

  add(chunk: Uint8Array): void {
    const seam = concat([this.#tail, chunk.subarray(0, DESCRIPTOR.length)]);
    this.found ||= nextDescriptor(seam, 0) >= 0 || nextDescriptor(chunk, 0) >= 0;
    this.#tail = (chunk.length > DESCRIPTOR.length ? chunk : seam).slice(-DESCRIPTOR.length);
  }
}

/**
 * Whether stored content holds a descriptor with the checksum or size of all that comes before it. Those of an
 * attached ZIP file have neither. A false one may run on into the true one.
 */
export async function storedEndsEarly(blob: Blob, { offset, size }: Place): Promise<boolean> {
  let checksum = 0;
  for (let start = 0; start < size; start += WINDOW_BYTES) {
    const length = Math.min(WINDOW_BYTES, size - start);
    const view = new DataView(
      await blob.slice(offset + start, offset + start + length + DESCRIPTOR_BYTES).arrayBuffer(),
    );
    const bytes = new Uint8Array(view.buffer);
    let summed = 0;
    for (let at = nextDescriptor(bytes, 0); at >= 0 && at < length; at = nextDescriptor(bytes, at + 1)) {
      checksum = crc32(bytes.subarray(summed, at), checksum);
      summed = at;
      if (view.getUint32(at + 4, true) === checksum || view.getUint32(at + 8, true) === start + at)
        return true;
    }
    checksum = crc32(bytes.subarray(summed, length), checksum);
  }
  return false;
}

function nextDescriptor(bytes: Uint8Array, from: number): number {
  const [first, second, third, fourth] = DESCRIPTOR;
  for (let at = bytes.indexOf(first, from); at >= 0; at = bytes.indexOf(first, at + 1))
    if (bytes[at + 1] === second && bytes[at + 2] === third && bytes[at + 3] === fourth) return at;
  return -1;
}
