import { concat, type Bytes } from '../crypto/bytes.ts';
import { CountersignError } from '../error.ts';
import type { Media } from '../messages/body.ts';
import { checkUnpackedSize } from '../messages/limits.ts';
import { FILES, MAX_WHOLE_LINES, mediaPath, WHOLE_FILES } from './format.ts';
import { LineHash } from './LineHash.ts';
import { linesOf } from './lines.ts';
import { litterAmong } from './litter.ts';

export const MAX_FILES = 250_000;

/** Well above the longest body that a message can have. */
const MAX_LINE = 1_000_000;

export interface StoredFile {
  name: string;
  size: number;
  read: () => AsyncIterable<Uint8Array>;
  /** In a folder only: a ZIP file that may be the one that was unpacked there, or a link or device. */
  role?: 'beside' | 'special';
}

export function tooManyFiles(): never {
  throw new CountersignError('too-large', 'A proof holds at most 250,000 files.');
}

/** The files of a proof, from a ZIP or a folder, by their paths within the proof. */
export class Bundle {
  readonly #files = new Map<string, StoredFile>();
  readonly #mediaByHash = new Map<string, string>();
  /** Files outside the proof's folder, links, or a second of the same name. */
  readonly strays: string[] = [];
  /** ZIP files at the top of a folder. They are no part of the proof, and are not checked. */
  readonly beside: string[];
  /** What was left out as an operating system's litter. */
  readonly litter: ReadonlySet<string>;
  /** The hash of each file, other than media, that has been read to its end. */
  readonly hashes = new Map<string, string>();

  constructor(listed: readonly StoredFile[]) {
    const all = listed.map((file) => ({ ...file, name: file.name.replaceAll('\\', '/') }));
    const isLitter = litterAmong(all.map(({ name }) => name));
    this.litter = new Set(all.filter(isLitter).map(({ name }) => name));
    this.beside = all
      .filter(({ role }) => role === 'beside')
      .map(({ name }) => name)
      .sort();
    const inside = all.filter(({ role }) => role !== 'beside');
    checkUnpackedSize(inside.reduce((sum, { size }) => sum + size, 0));
    const files = inside.filter((file) => !isLitter(file));
    const root = files
      .filter(({ name }) => `/${name}`.endsWith(`/${FILES.statements}`))
      .map(({ name }) => name.slice(0, -FILES.statements.length))
      .sort((a, b) => a.length - b.length)[0];
    if (root === undefined) {
      throw new CountersignError(
        'unreadable-file',
        `This is not a Countersign proof: it has no ${FILES.statements}.`,
      );
    }
    for (const file of files) {
      const path = file.name.slice(root.length);
      if (file.name.startsWith(root) && !this.#files.has(path) && file.role !== 'special')
        this.#files.set(path, file);
      else this.strays.push(file.name);
    }
    for (const path of this.#files.keys()) {
      const hash = /^media\/([0-9a-f]{64})\.\w+$/.exec(path)?.[1];
      if (hash) this.#mediaByHash.set(hash, path);
    }
  }

  get paths(): string[] {
    return [...this.#files.keys()];
  }

  /** Another version may have given it another extension. */
  pathOf(media: Media): string {
    const usual = mediaPath(media);
    return this.#files.has(usual) ? usual : (this.#mediaByHash.get(media.sha256) ?? usual);
  }

  sizeOf(path: string): number | undefined {
    return this.#files.get(path)?.size;
  }

  /** A missing file has no lines. */
  async *lines(path: string, maxLength = MAX_LINE): AsyncGenerator<string, undefined> {
    if (!this.#files.has(path)) return;
    const hash = new LineHash();
    for await (const line of linesOf(this.#chunks(path), maxLength)) {
      hash.add(line);
      yield line;
    }
    this.hashes.set(path, hash.digest());
  }

  async hashOf(path: string, maxLength: number): Promise<string | undefined> {
    const lines = this.lines(path, maxLength);
    while (!(await lines.next()).done);
    return this.hashes.get(path);
  }

  /** All lines of a file that has no reason to be large. */
  async smallFile(path: string, maxBytes = WHOLE_FILES[path] ?? 4 * MAX_LINE): Promise<string[]> {
    if ((this.sizeOf(path) ?? 0) > maxBytes) {
      throw new CountersignError('too-large', `${path} in this proof is larger than ${maxBytes / 1e6} MB.`);
    }
    const lines: string[] = [];
    for await (const line of this.lines(path, maxBytes)) {
      if (lines.push(line) > MAX_WHOLE_LINES)
        throw new CountersignError('too-large', `${path} in this proof has over 10,000 lines.`);
    }
    return lines;
  }

  async bytes(path: string): Promise<Bytes> {
    const chunks: Uint8Array[] = [];
    for await (const chunk of this.#chunks(path)) chunks.push(chunk);
    return concat(chunks);
  }

  /** The limit was checked against the stated sizes, so no file may be larger than it stated. */
  async *#chunks(path: string): AsyncGenerator<Uint8Array> {
    const file = this.#files.get(path);
    if (!file) return;
    let left = file.size;
    for await (const chunk of file.read()) {
      if ((left -= chunk.length) < 0)
        throw new CountersignError('unreadable-file', 'A file in this proof is larger than it claims.');
      yield chunk;
    }
  }
}
