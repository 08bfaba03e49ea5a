import { concat, type Bytes } from '../crypto/bytes.ts';
import { Fields, numberBytes, Uncleanable } from './Fields.ts';

/** One tag of a TIFF directory, which is also what Exif is made of. Its value is in the file's byte order. */
export interface Tag {
  id: number;
  type: number;
  count: number;
  value: Uint8Array;
}

export interface Directory {
  tags: Tag[];
  /** The ids of tags whose values could not be read. */
  broken: number[];
  next: number;
}

const TYPE_SIZES = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4];
const LONG = 4;

export function openTiff(bytes: Uint8Array): Fields {
  const start = new Fields(bytes).name(0, 4);
  if (start !== 'II*\0' && start !== 'MM\0*') throw new Uncleanable();
  return new Fields(bytes, start === 'II*\0');
}

export function readDirectory(file: Fields, at: number): Directory {
  const end = at + 2 + 12 * file.number(at, 2);
  const tags = new Map<number, Tag>();
  const broken: number[] = [];
  for (let entry = at + 2; entry < end; entry += 12) {
    const [id, type] = [file.number(entry, 2), file.number(entry + 2, 2)];
    const count = file.number(entry + 4, 4);
    const length = count * (TYPE_SIZES[type] ?? 0);
    const start = length > 4 ? file.number(entry + 8, 4) : entry + 8;
    if (length === 0 || !file.has(start, length)) broken.push(id);
    else if (!tags.has(id)) tags.set(id, { id, type, count, value: file.part(start, length) });
  }
  return { tags: [...tags.values()], broken, next: file.has(end, 4) ? file.number(end, 4) : 0 };
}

export function numbersOf(file: Fields, { tags }: Directory, id: number): number[] {
  const tag = tags.find((each) => each.id === id);
  if (!tag) return [];
  const value = new Fields(tag.value, file.littleEndian);
  const size = tag.value.length / tag.count;
  return Array.from({ length: tag.count }, (_, index) => value.number(index * size, size));
}

/** Writes a new TIFF file, which therefore holds nothing but what it is given. */
export class TiffWriter {
  readonly #littleEndian: boolean;
  readonly #parts: Uint8Array[] = [];
  readonly #limit: number;
  #length = 0;
  /** Where the place of the next picture's directory is to be written. */
  #link = new Uint8Array(4);

  /** Tags may all point at the same bytes, so a copy is held to about the size of its source. */
  constructor(source: Fields) {
    this.#littleEndian = source.littleEndian;
    this.#limit = 2 * source.bytes.length + 1000;
    this.add(source.part(0, 4));
    this.add(this.#link);
  }

  /** Gives the place at which the bytes stand. */
  add(bytes: Uint8Array): number {
    const at = this.#length;
    this.#parts.push(bytes);
    if (bytes.length % 2) this.#parts.push(new Uint8Array(1));
    this.#length += bytes.length + (bytes.length % 2);
    if (this.#length > this.#limit) throw new Uncleanable();
    return at;
  }

  /** A tag that holds places in the file. */
  pointer(id: number, places: number[]): Tag {
    return { id, type: LONG, count: places.length, value: concat(places.map((at) => this.#bytes(at, 4))) };
  }

  /** A directory that only a pointer leads to. */
  directory(tags: Tag[], link = new Uint8Array(4)): number {
    const entries = tags
      .toSorted((a, b) => a.id - b.id)
      .flatMap(({ id, type, count, value }) => [
        ...[this.#bytes(id, 2), this.#bytes(type, 2), this.#bytes(count, 4)],
        value.length > 4
          ? this.#bytes(this.add(value), 4)
          : concat([value, new Uint8Array(4 - value.length)]),
      ]);
    const at = this.add(concat([this.#bytes(tags.length, 2), ...entries]));
    this.add(link);
    return at;
  }

  /** The directory of the next picture. */
  picture(tags: Tag[]): void {
    const link = new Uint8Array(4);
    this.#link.set(this.#bytes(this.directory(tags, link), 4));
    this.#link = link;
  }

  finish(): Bytes {
    return concat(this.#parts);
  }

  #bytes(value: number, length: number): Uint8Array {
    return numberBytes(value, length, this.#littleEndian);
  }
}
