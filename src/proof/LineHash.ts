import { sha256 } from '@noble/hashes/sha2.js';
import { toBytes, toHex, type Bytes } from '../crypto/bytes.ts';

/** The SHA-256 of a text file as it was exported: UTF-8, each line ended by LF. WebCrypto cannot hash a stream. */
export class LineHash {
  readonly #hash = sha256.create();

  /** Gives the line's bytes. */
  add(line: string): Bytes {
    const bytes = toBytes(`${line}\n`);
    this.#hash.update(bytes);
    return bytes;
  }

  digest(): string {
    return toHex(this.#hash.digest());
  }
}
