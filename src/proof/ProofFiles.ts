import { toBytes } from '../crypto/bytes.ts';
import { CountersignError } from '../error.ts';
import { checkUnpackedSize } from '../messages/limits.ts';
import { MAX_WHOLE_LINES, WHOLE_FILES } from './format.ts';
import { LineHash } from './LineHash.ts';
import { Spool } from './Spool.ts';
import { ZipBuilder } from './zip.ts';

/** Media goes into the ZIP as it comes. The text files grow side by side, so they are gathered and follow it. */
export class ProofFiles {
  readonly #zip = new ZipBuilder();
  readonly #texts = new Map<string, { spool: Spool; hash: LineHash; lines: number; size: number }>();
  readonly #binaries = new Map<string, string>();
  #size = 0;

  append(path: string, lines: readonly string[]): void {
    const file = this.#texts.get(path) ?? { spool: new Spool(), hash: new LineHash(), lines: 0, size: 0 };
    this.#texts.set(path, file);
    for (const line of lines) {
      const bytes = this.#counted(file.hash.add(line));
      file.spool.add(bytes);
      file.size += bytes.length;
    }
    file.lines += lines.length;
    const limit = WHOLE_FILES[path];
    if (limit && (file.size > limit || file.lines > MAX_WHOLE_LINES)) throw tooMuchToCheck();
  }

  async addBinary(path: string, hash: string, load: () => Promise<Uint8Array>): Promise<void> {
    if (this.#binaries.has(path)) return;
    this.#binaries.set(path, hash);
    await this.#zip.add(path, new Blob([toBytes(this.#counted(await load()))]), { compress: false });
  }

  get binaries(): string[] {
    return [...this.#binaries.keys()];
  }

  hashes(): Record<string, string> {
    const texts = [...this.#texts].map(([path, { hash }]) => [path, hash.digest()] as const);
    return Object.fromEntries([...this.#binaries, ...texts]);
  }

  async finish(signal: AbortSignal | undefined): Promise<Blob> {
    for (const [path, { spool }] of this.#texts) {
      signal?.throwIfAborted();
      await this.#zip.add(path, spool.blob());
    }
    return this.#zip.finish();
  }

  #counted(bytes: Uint8Array): Uint8Array {
    checkUnpackedSize((this.#size += bytes.length));
    return bytes;
  }
}

/** A proof that no checker would open must not be saved as if it were one. */
export function tooMuchToCheck(): CountersignError {
  const message =
    'These messages need more keys, key records or certificates than one proof can hold. Export them in several ranges.';
  return new CountersignError('too-large', message);
}
