import { concat, fromLatin1, type Bytes } from '../crypto/bytes.ts';
import { cleanExif } from './exif.ts';
import { Fields, numberBytes } from './Fields.ts';

const KEPT = ['VP8X', 'VP8 ', 'VP8L', 'ALPH', 'ANIM', 'ANMF', 'ICCP'];
const [HAS_XMP, HAS_EXIF] = [4, 8];
const FLAGS_AT = 20;

export function cleanWebp(bytes: Uint8Array): Bytes {
  const file = new Fields(bytes, true);
  const parts = [file.part(0, 12)];
  const end = 8 + file.number(4, 4);
  let flags = 0;
  for (let at = 12; at < end;) {
    const type = file.name(at, 4);
    const body = file.part(at + 8, file.number(at + 4, 4));
    const kept = type === 'EXIF' ? cleanExif(body) : KEPT.includes(type) && body;
    if (kept)
      parts.push(fromLatin1(type), numberBytes(kept.length, 4, true), kept, new Uint8Array(kept.length % 2));
    if (kept && type === 'EXIF') flags = HAS_EXIF;
    at += 8 + body.length + (body.length % 2);
  }
  const clean = concat(parts);
  clean.set(numberBytes(clean.length - 8, 4, true), 4);
  const written = new Fields(clean);
  if (written.name(12, 4) === 'VP8X')
    clean[FLAGS_AT] = (written.number(FLAGS_AT, 1) & ~(HAS_XMP | HAS_EXIF)) | flags;
  return clean;
}
