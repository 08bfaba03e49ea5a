import { toLatin1 } from '../crypto/bytes.ts';

/** A file that is damaged, or laid out so that cleaning it might change its picture. */
export class Uncleanable extends Error {}

/** Reads numbers and names out of bytes, and never past their end. */
export class Fields {
  readonly bytes: Uint8Array;
  readonly littleEndian: boolean;

  constructor(bytes: Uint8Array, littleEndian = false) {
    this.bytes = bytes;
    this.littleEndian = littleEndian;
  }

  has(at: number, length: number): boolean {
    return at >= 0 && length >= 0 && at + length <= this.bytes.length;
  }

  part(at: number, length: number): Uint8Array {
    if (!this.has(at, length)) throw new Uncleanable();
    return this.bytes.subarray(at, at + length);
  }

  number(at: number, length: number): number {
    const part = this.part(at, length);
    const add = (sum: number, byte: number): number => sum * 256 + byte;
    return this.littleEndian ? part.reduceRight(add, 0) : part.reduce(add, 0);
  }

  /** Shorter than asked for where the bytes end. */
  name(at: number, length: number): string {
    return toLatin1(this.bytes.subarray(at, at + length));
  }
}

export function numberBytes(value: number, length: number, littleEndian = false): Uint8Array {
  const bytes = Uint8Array.from({ length }, (_, index) => Math.floor(value / 256 ** index) % 256);
  return littleEndian ? bytes : bytes.reverse();
}
