import { concat, toBytes } from '../../crypto/bytes.ts';
import { Unsupported } from '../Examination.ts';
import { byteText } from '../rawBytes.ts';
import { Revision } from './Revision.ts';

const MAX_DEFINITIONS = 100_000;
const OBJECT = /(?<!\d)(\d{1,10})[\s\0]+(\d{1,5})[\s\0]+obj/g;
const ENDING = /startxref\s+(\d+)\s+%%EOF[\s\0]*$/;

/**
 * A reader that distrusts the cross-references takes the last definition of each object instead. This gives
 * that view of the bytes from `start` on, or nothing if they do not end as a revision does.
 */
export async function rebuilt({ bytes, trailer }: Revision, start: number): Promise<Revision | undefined> {
  const previous = ENDING.exec(byteText(bytes.subarray(start)))?.[1];
  if (!previous) return undefined;
  const table = Array.from(definitions(bytes, start), ([number, entry]) => `${number} 1\n${entry}\n`).join(
    '',
  );
  const ending = `trailer\n<</Root ${trailer.getRef('Root')?.toString()}/Prev ${previous}>>`;
  return Revision.read(
    concat([bytes, toBytes(`xref\n${table}${ending}\nstartxref\n${bytes.length}\n%%EOF`)]),
  );
}

/** By object number, a cross-reference entry for the last definition from `start` on. */
export function definitions(bytes: Uint8Array, start: number): Map<number, string> {
  const entries = new Map<number, string>();
  for (const { 1: number, 2: generation = '', index } of byteText(bytes.subarray(start)).matchAll(OBJECT)) {
    entries.set(
      Number(number),
      `${String(start + index).padStart(10, '0')} ${generation.padStart(5, '0')} n `,
    );
    if (entries.size > MAX_DEFINITIONS)
      throw new Unsupported('Over 100,000 objects were added to this PDF after it was signed.');
  }
  return entries;
}
