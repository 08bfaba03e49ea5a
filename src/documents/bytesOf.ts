import type { Bytes } from '../crypto/bytes.ts';
import { checkMediaSize } from '../messages/limits.ts';

/** A document is read whole, so its size is checked first. */
export async function bytesOf(file: Blob): Promise<Bytes> {
  checkMediaSize(file.size);
  return new Uint8Array(await file.arrayBuffer());
}
