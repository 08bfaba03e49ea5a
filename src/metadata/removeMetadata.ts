import { sameBytes, type Bytes } from '../crypto/bytes.ts';
import { Fields, Uncleanable } from './Fields.ts';
import { cleanGif } from './gif.ts';
import { cleanHeif } from './heif.ts';
import { cleanJpeg } from './jpeg.ts';
import { cleanPng } from './png.ts';
import { cleanTiff } from './tiff.ts';
import { videoHoldsPlace } from './videoPlace.ts';
import { cleanWebp } from './webp.ts';

export type Removal =
  | { finding: 'removed'; bytes: Bytes }
  /** A picture that may hold anything, or a video that says where it was made. */
  | { finding: 'unremovable' | 'place' };

/** By how a file begins, since names and types are often wrong. Each copies what is known to draw the picture. */
const CLEANERS: [RegExp, (bytes: Uint8Array) => Bytes][] = [
  [/^\xff\xd8\xff/, cleanJpeg],
  [/^\x89PNG\r\n/, cleanPng],
  [/^GIF8[79]a/, cleanGif],
  [/^RIFF.{4}WEBP/s, cleanWebp],
  [/^(II[*+]\0|MM\0[*+])/, cleanTiff],
  [/^.{4}ftyp(.{4})*?(hei[cxms]|hev[cx]|avi[fs]|mif[123]|msf1)/s, cleanHeif],
];

/** Many of these begin as a TIFF does, but their makers' notes are needed to develop them. */
const RAW =
  /\.(3fr|arw|cr[23w]|dcr|dng|erf|iiq|kdc|mef|mos|mrw|nef|nrw|orf|pef|raf|raw|rw[2l]|sr[2fw]|x3f)$/i;
const OTHER_PICTURE = /\.(jxl|jp2|psd|xcf)$/i;
const WITHOUT_METADATA = /^image\/(bmp|x-ms-bmp|x-icon|vnd\.microsoft\.icon)$/;

/** Takes location, camera, author, times and the like out of a picture, and no pixel. Nothing if there is nothing to say. */
export function removeMetadata(
  bytes: Uint8Array,
  { name, type }: Pick<File, 'name' | 'type'>,
): Removal | undefined {
  if (RAW.test(name)) return { finding: 'unremovable' };
  const start = new Fields(bytes).name(0, 40);
  const clean = CLEANERS.find(([magic]) => magic.test(start))?.[1];
  if (clean) {
    try {
      const cleaned = clean(bytes);
      return sameBytes(cleaned, bytes) ? undefined : { finding: 'removed', bytes: cleaned };
    } catch (error) {
      if (error instanceof Uncleanable) return { finding: 'unremovable' };
      throw error;
    }
  }
  if (OTHER_PICTURE.test(name) || (type.startsWith('image/') && !WITHOUT_METADATA.test(type)))
    return { finding: 'unremovable' };
  const isVideo = type.startsWith('video/') || start.slice(4, 8) === 'ftyp';
  return isVideo && videoHoldsPlace(bytes) ? { finding: 'place' } : undefined;
}
