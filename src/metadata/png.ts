import { concat, fromLatin1, type Bytes } from '../crypto/bytes.ts';
import { crc32 } from '../proof/archive/crc32.ts';
import { cleanExif } from './exif.ts';
import { Fields, numberBytes } from './Fields.ts';

/** A capital marks a chunk that no decoder can do without. The others here are colour, size and animation. */
const KEPT = /^([A-Z]...|tRNS|cHRM|gAMA|iCCP|sBIT|sRGB|cICP|mDC[Vv]|cLL[Ii]|bKGD|pHYs|sTER|acTL|fcTL|fdAT)$/;

/** Ends at the end mark. Some editors leave the rest of the uncropped picture after it. */
export function cleanPng(bytes: Uint8Array): Bytes {
  const file = new Fields(bytes);
  const parts = [file.part(0, 8)];
  for (let at = 8, type = ''; type !== 'IEND' && at < bytes.length;) {
    const chunk = file.part(at, 12 + file.number(at, 4));
    type = file.name(at + 4, 4);
    if (KEPT.test(type)) parts.push(chunk);
    const exif = type === 'eXIf' && cleanExif(chunk.subarray(8, -4));
    if (exif) {
      const named = concat([fromLatin1(type), exif]);
      parts.push(numberBytes(exif.length, 4), named, numberBytes(crc32(named), 4));
    }
    at += chunk.length;
  }
  return concat(parts);
}
