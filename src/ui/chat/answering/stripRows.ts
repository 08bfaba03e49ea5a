const STRIP_RATIO = 3;
/** A strip is enlarged to this height, or to its own if that is less. */
const ROW_HEIGHT_PX = 200;
/** Writing that is shrunk further than this cannot be read. */
const LEGIBLE_SCALE = 0.4;
const MAX_ROWS = 50;

/** The share of a row that the next one repeats, so that no letter is seen only in halves. */
export const OVERLAP = 0.1;

/** Into how many rows a picture must be cut to be read in this much room. None if it can be read uncut. */
export function stripRows({ width, height }: { width: number; height: number }, room: number): number {
  const wanted = width * Math.min(1, ROW_HEIGHT_PX / height);
  if (width / height < STRIP_RATIO || room >= wanted * LEGIBLE_SCALE) return 0;
  return Math.min(MAX_ROWS, Math.floor(wanted / room));
}
