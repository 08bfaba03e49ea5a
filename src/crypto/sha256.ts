import { sha256 as hashHere } from '@noble/hashes/sha2.js';
import { toBytes, toHex } from './bytes.ts';

/** Up to here, a call to WebCrypto costs more than the hashing that it saves. */
const SHORT_BYTES = 1024;

/** The hash in lower-case hex. Text is hashed as UTF-8. */
export async function sha256(data: string | Uint8Array): Promise<string> {
  const bytes = toBytes(data);
  return toHex(
    bytes.length <= SHORT_BYTES
      ? hashHere(bytes)
      : new Uint8Array(await crypto.subtle.digest('SHA-256', bytes)),
  );
}
