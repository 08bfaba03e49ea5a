import { concat, fromLatin1, type Bytes } from '../crypto/bytes.ts';
import { boxesIn, type Box } from './boxes.ts';
import { cleanExif, EXIF_HEADER } from './exif.ts';
import { Fields, Uncleanable } from './Fields.ts';
import { heifItems, type Item, type Span } from './heifItems.ts';

const TOP_BOXES = ['ftyp', 'etyp', 'meta', 'mdat', 'moov', 'moof'];
const CONTAINERS = ['moov', 'trak', 'mdia', 'iprp', 'ipco'];
/** Descriptions, times, makers' notes, and leftovers. */
const PRIVATE_BOXES = ['udta', 'uuid', 'udes', 'crtt', 'mdft', 'xml ', 'bxml', 'free', 'skip'];
/** These begin with the times at which an animation was made and changed. */
const DATED_BOXES = ['mvhd', 'tkhd', 'mdhd'];
const PRIVATE_ITEMS = ['Exif', 'mime', 'uri '];
const MAX_DEPTH = 6;

const EMPTY_EXIF = fromLatin1('MM\0*\0\0\0\x08\0\0\0\0\0\0');
const EMPTY_XMP = '<x:xmpmeta xmlns:x="adobe:ns:meta/"/>';

/** HEIC and AVIF name their parts by position, so what is private is written over where it stands. */
export function cleanHeif(bytes: Uint8Array): Bytes {
  const file = new Fields(bytes);
  const clean = new Uint8Array(bytes);
  const items: Item[] = [];

  function visit(boxes: Iterable<Box>, depth: number): void {
    if (depth > MAX_DEPTH) throw new Uncleanable();
    for (const { type, start, body, end } of boxes) {
      if (depth === 0 ? !TOP_BOXES.includes(type) : PRIVATE_BOXES.includes(type)) {
        clean.fill(0, body, end).set(fromLatin1('free'), start + 4);
      } else if (DATED_BOXES.includes(type)) {
        clean.fill(0, body + 4, Math.min(end, body + (file.number(body, 1) === 0 ? 12 : 20)));
      } else if (CONTAINERS.includes(type)) {
        visit(boxesIn(file, body, end), depth + 1);
      } else if (type === 'meta') {
        const inner = [...boxesIn(file, body + 4, end)];
        for (const item of heifItems(file, inner)) items.push(item);
        visit(inner, depth + 1);
      }
    }
  }
  visit(boxesIn(file), 0);

  const total = items.reduce((sum, { spans }) => sum + lengthOf(spans), 0);
  if (items.length === 0 || total > 4 * bytes.length) throw new Uncleanable();
  for (const item of items) if (PRIVATE_ITEMS.includes(item.type)) overwrite(file, clean, item);
  for (const { type, spans } of items)
    if (!PRIVATE_ITEMS.includes(type) && !spans.every((span) => isIntact(bytes, clean, span)))
      throw new Uncleanable();
  return clean;
}

function overwrite(file: Fields, clean: Bytes, { type, spans }: Item): void {
  const old = concat(spans.map(({ start, end }) => file.bytes.subarray(start, end)));
  const blank = new Uint8Array(old.length);
  if (type === 'Exif') {
    // It begins with the length of a header, which readers expect to find again.
    const tiffAt = 4 + new Fields(old).number(0, 4);
    const header = fromLatin1(tiffAt === 4 ? '\0\0\0\0' : `\0\0\0\x06${EXIF_HEADER}`);
    const exif = concat([header, cleanExif(old.subarray(tiffAt)) ?? EMPTY_EXIF]);
    if (exif.length > blank.length) throw new Uncleanable();
    blank.set(exif);
  } else if (type === 'mime' && blank.length >= EMPTY_XMP.length) {
    blank.fill(0x20).set(fromLatin1(EMPTY_XMP));
  }
  let from = 0;
  for (const { start, end } of spans) clean.set(blank.subarray(from, (from += end - start)), start);
}

function lengthOf(spans: Span[]): number {
  return spans.reduce((sum, { start, end }) => sum + end - start, 0);
}

function isIntact(before: Uint8Array, after: Uint8Array, { start, end }: Span): boolean {
  for (let at = start; at < end; at++) if (before[at] !== after[at]) return false;
  return true;
}
