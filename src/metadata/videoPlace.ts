import { boxesIn } from './boxes.ts';
import { Fields, Uncleanable } from './Fields.ts';

/** Android's and 3GPP's boxes, Apple's and FFmpeg's keys, XMP, the tracks of action cameras, and Matroska's tags. */
const PLACE = /©xyz|loci\0|location\.ISO6709|mdtalocation|GPSLatitude|gpmd|camm\0|LOCATION/;
const EDGE_BYTES = 1_000_000;

/** Whether a video's headers say where it was made. */
export function videoHoldsPlace(bytes: Uint8Array): boolean {
  const decoder = new TextDecoder('latin1');
  return headersOf(bytes).some((part) => PLACE.test(decoder.decode(part)));
}

/** The frames are left out, since among that many bytes any short name occurs by chance. */
function headersOf(bytes: Uint8Array): Uint8Array[] {
  try {
    return [...boxesIn(new Fields(bytes))].flatMap(({ type, start, end }) =>
      type === 'mdat' ? [] : bytes.subarray(start, end),
    );
  } catch (error) {
    if (!(error instanceof Uncleanable)) throw error;
    return [bytes.subarray(0, EDGE_BYTES), bytes.subarray(-EDGE_BYTES)];
  }
}
