import type { Bytes } from '../crypto/bytes.ts';
import { numbersOf, openTiff, readDirectory, TiffWriter, type Directory, type Tag } from './directory.ts';
import { Fields, Uncleanable } from './Fields.ts';

interface Kept {
  ids: number[];
  /** The directory that this one points to. */
  inner?: Kept & { pointer: number };
}

/** What a viewer needs in order to draw the picture as before. */
const KEPT: Kept = {
  // Orientation; resolution; white point, primaries and coefficients.
  ids: [274, 282, 283, 296, 318, 319, 529],
  // Colour space, size and gamma, and then the mark of Adobe RGB.
  inner: { pointer: 34665, ids: [40961, 40962, 40963, 42240], inner: { pointer: 40965, ids: [1] } },
};

/** Six fractions, for the primaries. Anything longer is not what its tag says. */
const MAX_VALUE_BYTES = 48;

export const EXIF_HEADER = 'Exif\0\0';

/** New Exif data with only orientation, size and colour. Nothing if there is none of these, or it is unreadable. */
export function cleanExif(bytes: Uint8Array): Bytes | undefined {
  return unlessDamaged(() => {
    const file = openTiff(new Fields(bytes).name(0, 6) === EXIF_HEADER ? bytes.subarray(6) : bytes);
    const writer = new TiffWriter(file);
    const tags = keptOf(file, readDirectory(file, file.number(4, 4)), KEPT, writer);
    if (tags.length === 0) return undefined;
    writer.picture(tags);
    return writer.finish();
  });
}

/** The same, of one picture in a TIFF file. */
export function drawingTags(file: Fields, directory: Directory, writer: TiffWriter): Tag[] {
  return keptOf(file, directory, KEPT, writer);
}

function keptOf(file: Fields, directory: Directory, { ids, inner }: Kept, writer: TiffWriter): Tag[] {
  const tags = directory.tags.filter(({ id, value }) => ids.includes(id) && value.length <= MAX_VALUE_BYTES);
  const [at] = inner ? numbersOf(file, directory, inner.pointer) : [];
  if (!inner || !at) return tags;
  const within = unlessDamaged(() => keptOf(file, readDirectory(file, at), inner, writer));
  return within?.length ? [...tags, writer.pointer(inner.pointer, [writer.directory(within)])] : tags;
}

/** A viewer skips what it cannot read too, so leaving that out changes nothing. */
function unlessDamaged<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof Uncleanable) return undefined;
    throw error;
  }
}
