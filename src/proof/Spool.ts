import { concat, toBytes } from '../crypto/bytes.ts';

const PART_BYTES = 1_000_000;

/** Gathers bytes as Blobs, which a browser keeps outside the page's memory and moves to disk as they grow. */
export class Spool {
  readonly #parts: Blob[] = [];
  #pending: Uint8Array[] = [];
  #pendingBytes = 0;
  size = 0;

  add(bytes: Uint8Array): void {
    this.#pending.push(bytes);
    this.#pendingBytes += bytes.length;
    this.size += bytes.length;
    if (this.#pendingBytes >= PART_BYTES) this.#flush();
  }

  blob(): Blob {
    this.#flush();
    return new Blob(this.#parts);
  }

  #flush(): void {
    const [only, second] = this.#pending;
    this.#parts.push(new Blob([only && !second ? toBytes(only) : concat(this.#pending)]));
    this.#pending = [];
    this.#pendingBytes = 0;
  }
}
