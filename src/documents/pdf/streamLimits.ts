import { PdfArray, PdfNumber, PdfStream } from '@libpdf/core';
import { Unsupported } from '../Examination.ts';

const MAX_PACKED = 512 * 1024;
const MAX_UNPACKED = 256 * 1024 * 1024;
const MAX_ENTRIES = 1_000_000;
/** What one cross-reference entry costs in memory, roughly. */
const ENTRY_SIZE = 64;

const spent = new WeakMap<ArrayBufferLike, number>();
let installed = false;

/**
 * The library unpacks cross-reference and object streams as it loads, with no limit and no hook for one.
 * So the one method that they all pass through is wrapped. Page content and images are never unpacked.
 */
export function limitStreams(file: Uint8Array): void {
  spent.delete(file.buffer);
  if (installed) return;
  installed = true;
  // eslint-disable-next-line @typescript-eslint/unbound-method
  const unpack = PdfStream.prototype.getDecodedData;
  PdfStream.prototype.getDecodedData = function (this: PdfStream) {
    refuseBomb(this);
    spend(this, entriesOf(this) * ENTRY_SIZE);
    const data = unpack.call(this);
    spend(this, data.length);
    return data;
  };
}

function refuseBomb(stream: PdfStream): void {
  const filter = stream.get('Filter');
  const filters = filter instanceof PdfArray ? filter.toArray() : filter ? [filter] : [];
  if (filters.length > 1 || filters.some((each) => each.type !== 'name' || each.value !== 'FlateDecode'))
    throw new Unsupported('This PDF packs its structure in a way that is not supported.');
  if (filters.length > 0 && stream.data.length > MAX_PACKED)
    throw new Unsupported('This PDF packs its structure or validation data in a stream of over 512 KiB.');
  if (entriesOf(stream) > MAX_ENTRIES) throw new Unsupported('This PDF lists over a million objects.');
}

function entriesOf(stream: PdfStream): number {
  if (!stream.has('W')) return 0;
  const index = stream.getArray('Index')?.toArray();
  const counts = index?.filter((_, place) => place % 2 === 1) ?? [stream.get('Size')];
  return counts.reduce((sum, count) => sum + (count instanceof PdfNumber ? Math.max(count.value, 0) : 0), 0);
}

function spend({ data: { buffer } }: PdfStream, size: number): void {
  const total = (spent.get(buffer) ?? 0) + size;
  spent.set(buffer, total);
  if (total > MAX_UNPACKED) throw new Unsupported('The structure of this PDF unpacks to over 256 MiB.');
}
