import { concat, fromLatin1, type Bytes } from '../crypto/bytes.ts';
import { cleanExif, EXIF_HEADER } from './exif.ts';
import { Fields, numberBytes, Uncleanable } from './Fields.ts';

const [END, SCAN, COMMENT] = [0xd9, 0xda, 0xfe];
const [APP0, APP1, APP2, APP14, APP15] = [0xe0, 0xe1, 0xe2, 0xee, 0xef];

/** A JFIF header up to the size of its thumbnail. */
const JFIF_BYTES = 12;

/** Ends with the first picture. Phones put further ones after it, and whole videos, each with its own place. */
export function cleanJpeg(bytes: Uint8Array): Bytes {
  const file = new Fields(bytes);
  const parts = [file.part(0, 2)];
  let scanned = false;
  for (let at = 2; at < bytes.length;) {
    // Decoders pass over stray bytes between segments, and some cameras write them.
    const start = nextMarker(bytes, at);
    if (start === bytes.length) break;
    const marker = file.number(start + 1, 1);
    if (marker === END) {
      parts.push(file.part(start, 2));
      break;
    }
    const body = file.part(start + 4, file.number(start + 2, 2) - 2);
    const kept = keptOf(marker, body);
    if (kept) parts.push(file.part(start, 2), numberBytes(kept.length + 2, 2), kept);
    at = start + 4 + body.length;
    if (marker === SCAN) {
      const end = nextMarker(bytes, at);
      parts.push(bytes.subarray(at, end));
      [at, scanned] = [end, true];
    }
  }
  if (!scanned) throw new Uncleanable();
  return concat(parts);
}

function keptOf(marker: number, body: Uint8Array): Uint8Array | undefined {
  if (marker !== COMMENT && (marker < APP0 || marker > APP15)) return body;
  const is = (wanted: number, name: string): boolean =>
    marker === wanted && new Fields(body).name(0, name.length) === name;
  // Adobe's segment says how the colours are coded.
  if (is(APP2, 'ICC_PROFILE\0') || is(APP14, 'Adobe')) return body;
  if (is(APP0, 'JFIF\0')) return concat([body.subarray(0, JFIF_BYTES), new Uint8Array(2)]);
  const exif = is(APP1, 'Exif\0') ? cleanExif(body.subarray(EXIF_HEADER.length)) : undefined;
  return exif && concat([fromLatin1(EXIF_HEADER), exif]);
}

/** Stuffed bytes, padding and restart marks belong to a scan. Gives the length if no marker follows. */
function nextMarker(bytes: Uint8Array, from: number): number {
  for (let at = bytes.indexOf(0xff, from); at >= 0; at = bytes.indexOf(0xff, at + 1)) {
    const code = bytes[at + 1] ?? 0;
    if (code > 1 && code !== 0xff && (code < 0xd0 || code > 0xd7)) return at;
  }
  return bytes.length;
}
