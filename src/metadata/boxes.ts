import { Uncleanable, type Fields } from './Fields.ts';

/** What HEIC, AVIF, MP4 and QuickTime files are made of. */
export interface Box {
  type: string;
  start: number;
  body: number;
  end: number;
}

export function* boxesIn(file: Fields, from = 0, to = file.bytes.length): Generator<Box> {
  for (let start = from; start < to;) {
    const size = file.number(start, 4);
    const body = start + (size === 1 ? 16 : 8);
    const end = size === 0 ? to : start + (size === 1 ? file.number(start + 8, 8) : size);
    if (end < body || end > to) throw new Uncleanable();
    yield { type: file.name(start + 4, 4), start, body, end };
    start = end;
  }
}
