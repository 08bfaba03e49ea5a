import {
  WARNING_APPENDED_DATA,
  WARNING_PREPENDED_DATA,
  WARNING_TRAILING_CENTRAL_DIRECTORY_DATA,
  WARNING_UNSORTED_CENTRAL_DIRECTORY,
  type Entry,
  type ZipReader,
} from '@zip.js/zip.js/lib/zip-core-custom.js';
import { bytesOf } from '../../documents/bytesOf.ts';
import { byteText } from '../../documents/rawBytes.ts';
import { quoted } from '../../messages/visible.ts';
import { ambiguous } from './AmbiguousZip.ts';
import { checkEndRecords } from './endRecords.ts';
import { checkHeaders } from './headers.ts';

const MAX_STRAY_BYTES = 1_000_000;
const DIRECTORY_RECORD_BYTES = 46;

/** What these warn of is judged here, because each also has an honest cause. */
const JUDGED_HERE = [
  WARNING_APPENDED_DATA,
  WARNING_PREPENDED_DATA,
  WARNING_TRAILING_CENTRAL_DIRECTORY_DATA,
  WARNING_UNSORTED_CENTRAL_DIRECTORY,
];

/** Every record of a ZIP has a control character, and so has nearly every other kind of archive. */
const CONTROL = /[^\t\n\f\r -\u{10FFFF}]/u;
const TEXT_ARCHIVE = /^(?:!<arch>|#mtree|WARC\/|begin(?:-base64)? [0-7]{3} )/m;
/** Left by a program that was ready to split the archive, and did not have to. */
const SPLIT_MARKS = ['PK\x07\x08', 'PK00'];

/** Every byte must belong to one listed entry, to the list, or to text around them. Then nothing can hide. */
export async function checkLayout(
  blob: Blob,
  reader: ZipReader<unknown>,
  entries: readonly Entry[],
): Promise<void> {
  const warning = reader.warnings?.find(({ reason }) => !JUDGED_HERE.includes(reason));
  if (warning) ambiguous(warning.reason);
  const { directoryOffset: offset = 0, directoryLength: length = 0 } = reader;
  const start = await checkEntries(entries, offset);
  if (entries.reduce((sum, entry) => sum + recordLength(entry), 0) !== length)
    ambiguous('its list of files has another number of entries than it states');
  const end = await checkEndRecords(blob, { offset, length, count: entries.length });

  const before = await strayText(blob.slice(0, start));
  if (!SPLIT_MARKS.includes(before) && (CONTROL.test(before) || TEXT_ARCHIVE.test(before)))
    ambiguous('something other than text stands before it');
  // bsdtar pads its output with zeros.
  if (CONTROL.test((await strayText(blob.slice(end))).replaceAll('\0', '')))
    ambiguous('something other than text stands after it, or in its comment');
}

/** Gives the offset of the first. */
async function checkEntries(entries: readonly Entry[], directoryOffset: number): Promise<number> {
  const sorted = entries.toSorted((a, b) => a.offset - b.offset);
  for (const [index, entry] of sorted.entries()) {
    const gap = (sorted[index + 1]?.offset ?? directoryOffset) - (await checkHeaders(entry));
    if (gap > 0) ambiguous(`something that it does not list follows ${quoted(entry.filename)}`);
    if (gap < 0) ambiguous(`${quoted(entry.filename)} overlaps what follows it`);
  }
  return sorted[0]?.offset ?? directoryOffset;
}

function recordLength({ rawFilename, rawExtraField, rawComment }: Entry): number {
  return DIRECTORY_RECORD_BYTES + rawFilename.length + rawExtraField.length + rawComment.length;
}

async function strayText(part: Blob): Promise<string> {
  if (part.size > MAX_STRAY_BYTES) ambiguous('more than 1 MB stands before or after it');
  return byteText(await bytesOf(part));
}
