import { ambiguous } from './AmbiguousZip.ts';

// zip.js does not say what the end records hold, and ignores the Zip64 ones unless it needs them. Others prefer them.

const END = { signature: 0x06054b50, bytes: 22 };
const END_64 = { signature: 0x06064b50, bytes: 56 };
const LOCATOR = { signature: 0x07064b50, bytes: 20 };

/** The central directory, as it was read. */
export interface Directory {
  offset: number;
  length: number;
  count: number;
}

/** The end records must follow the directory at once, and describe only it. Gives the offset of the comment. */
export async function checkEndRecords(blob: Blob, { offset, length, count }: Directory): Promise<number> {
  // An unpacker looks for a locator just before the end record, even if that is inside the directory.
  const start = offset + length - LOCATOR.bytes;
  const bytes = new Uint8Array(2 * LOCATOR.bytes + END_64.bytes + END.bytes);
  bytes.set(new Uint8Array(await blob.slice(start, start + bytes.length).arrayBuffer()));
  const view = new DataView(bytes.buffer);
  const u16 = (at: number): number => view.getUint16(at, true);
  const u32 = (at: number): number => view.getUint32(at, true);
  const u64 = (at: number): number => Number(view.getBigUint64(at, true));

  const end64 = LOCATOR.bytes;
  const zip64 = u32(end64) === END_64.signature;
  const end = zip64 ? end64 + END_64.bytes + LOCATOR.bytes : end64;
  const locator = end - LOCATOR.bytes;
  const comment = start + end + END.bytes;
  if (u32(end) !== END.signature || zip64 !== (u32(locator) === LOCATOR.signature))
    ambiguous('its end record is not the only one, or is out of place');

  const states16 = (at: number, value: number): boolean => u16(at) === value || (zip64 && u16(at) === 0xffff);
  const states32 = (at: number, value: number): boolean =>
    u32(at) === value || (zip64 && u32(at) === 0xffffffff);
  const endAgrees =
    states16(end + 4, 0) &&
    states16(end + 6, 0) &&
    states16(end + 8, count) &&
    states16(end + 10, count) &&
    states32(end + 12, length) &&
    comment + u16(end + 20) <= blob.size;
  // Offsets may leave out text that was put before the archive, so they are held against each other.
  const end64Agrees = (): boolean =>
    u64(end64 + 4) === END_64.bytes - 12 &&
    u64(end64 + 16) === 0 &&
    u64(end64 + 24) === count &&
    u64(end64 + 32) === count &&
    u64(end64 + 40) === length &&
    states32(end + 16, u64(end64 + 48)) &&
    u32(locator + 4) === 0 &&
    u64(locator + 8) === u64(end64 + 48) + length;
  if (!endAgrees || (zip64 && !end64Agrees())) ambiguous('its end record disagrees with its list of files');
  return comment;
}
