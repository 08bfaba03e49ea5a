import type { Bytes } from '../crypto/bytes.ts';
import { numbersOf, openTiff, readDirectory, TiffWriter, type Directory, type Tag } from './directory.ts';
import { drawingTags } from './exif.ts';
import { Uncleanable, type Fields } from './Fields.ts';

/** How the pixels are laid out, packed and coloured, with the JPEG tables and the colour profile. */
const LAYOUT = new Set([
  ...[254, 255, 256, 257, 258, 259, 262, 263, 264, 265, 266, 277, 278, 279, 280, 281, 284, 290, 291, 292],
  ...[293, 297, 301, 317, 320, 321, 322, 323, 325, 332, 334, 336, 338, 339, 340, 341, 342, 346, 347],
  ...[530, 531, 532, 32995, 32996, 32997, 32998, 34675, 50674],
]);

/** Inner pictures, JPEG of the old kind, and a camera's raw data all need tags that are not copied. */
const BEYOND_US = [330, 512, 33422, 50706];

/** For strips and for tiles: the tag of their places, and that of their lengths. */
const PIXELS = [
  [273, 279],
  [324, 325],
] as const;

const SUBFILE_TYPE = 254;

/** Copies every page into a new file, without thumbnails. */
export function cleanTiff(bytes: Uint8Array): Bytes {
  const file = openTiff(bytes);
  const writer = new TiffWriter(file);
  const seen = new Set<number>();
  let at = file.number(4, 4);
  do {
    if (seen.has(at)) throw new Uncleanable();
    seen.add(at);
    const directory = readDirectory(file, at);
    const { tags, broken, next } = directory;
    if (tags.some(({ id }) => BEYOND_US.includes(id)) || broken.some((id) => LAYOUT.has(id)))
      throw new Uncleanable();
    const thumbnail = seen.size > 1 && numbersOf(file, directory, SUBFILE_TYPE)[0] === 1;
    if (!thumbnail) {
      writer.picture([
        ...tags.filter(({ id }) => LAYOUT.has(id)),
        ...drawingTags(file, directory, writer),
        copyPixels(file, directory, writer),
      ]);
    }
    at = next;
  } while (at !== 0);
  return writer.finish();
}

function copyPixels(file: Fields, directory: Directory, writer: TiffWriter): Tag {
  for (const [placesId, lengthsId] of PIXELS) {
    const places = numbersOf(file, directory, placesId);
    const lengths = numbersOf(file, directory, lengthsId);
    if (places.length === 0 || places.length !== lengths.length) continue;
    const copies = places.map((at, index) => writer.add(file.part(at, lengths[index] ?? 0)));
    return writer.pointer(placesId, copies);
  }
  throw new Uncleanable();
}
