import { boxesIn, type Box } from './boxes.ts';
import { Uncleanable, type Fields } from './Fields.ts';

export interface Span {
  start: number;
  end: number;
}

/** A picture, a tile of one, or a piece of metadata. */
export interface Item {
  type: string;
  spans: Span[];
}

const [IN_FILE, IN_META] = [0, 1];

/** The items that the boxes of one `meta` box list, and where their bytes are. */
export function heifItems(file: Fields, boxes: Box[]): Item[] {
  const [info, places, data] = ['iinf', 'iloc', 'idat'].map((type) => boxes.find((box) => box.type === type));
  if (!info || !places) throw new Uncleanable();
  const types = typesOf(file, info);

  let at = places.body;
  const next = (length: number): number => {
    at += length;
    if (at > places.end) throw new Uncleanable();
    return file.number(at - length, length);
  };
  const nibbles = (byte: number): [number, number] => [byte >> 4, byte & 15];
  const version = next(4) >>> 24;
  const [offsetSize, lengthSize] = nibbles(next(1));
  const [baseSize, indexSize] = nibbles(next(1));
  const idSize = version < 2 ? 2 : 4;

  const items: Item[] = [];
  for (let left = next(idSize); left > 0; left--) {
    const type = types.get(next(idSize)) ?? '';
    const method = version > 0 ? next(2) & 15 : IN_FILE;
    const origin = method === IN_FILE ? 0 : method === IN_META ? data?.body : undefined;
    const inOtherFile = next(2) !== 0;
    if (origin === undefined || inOtherFile) throw new Uncleanable();
    const base = origin + next(baseSize);
    const spans = Array.from({ length: next(2) }, () => {
      next(version > 0 ? indexSize : 0);
      const start = base + next(offsetSize);
      const length = next(lengthSize);
      // No length stands for all the rest of the file.
      if (length === 0 || !file.has(start, length)) throw new Uncleanable();
      return { start, end: start + length };
    });
    items.push({ type, spans });
  }
  return items;
}

function typesOf(file: Fields, info: Box): Map<number, string> {
  const types = new Map<number, string>();
  for (const { body } of boxesIn(file, info.body + (file.number(info.body, 1) === 0 ? 6 : 8), info.end)) {
    const version = file.number(body, 1);
    if (version < 2) throw new Uncleanable();
    const idSize = version === 2 ? 2 : 4;
    types.set(file.number(body + 4, idSize), file.name(body + 6 + idSize, 4));
  }
  return types;
}
