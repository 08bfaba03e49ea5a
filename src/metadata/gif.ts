import { concat, type Bytes } from '../crypto/bytes.ts';
import { Fields, Uncleanable } from './Fields.ts';

const [EXTENSION, FRAME, END] = [0x21, 0x2c, 0x3b];
const [DRAWN_TEXT, TIMING, APPLICATION] = [0x01, 0xf9, 0xff];

/** Looping, and the colour profile. */
const APPLICATIONS = ['NETSCAPE2.0', 'ANIMEXTS1.0', 'ICCRGBG1012'];

export function cleanGif(bytes: Uint8Array): Bytes {
  const file = new Fields(bytes);
  const paletteBytes = (flagsAt: number): number => {
    const flags = file.number(flagsAt, 1);
    return flags & 0x80 ? 3 * (2 << (flags & 7)) : 0;
  };
  const afterBlocks = (from: number): number => {
    let at = from;
    for (let size = -1; size !== 0; at += size + 1) size = file.number(at, 1);
    return at;
  };

  let at = 13 + paletteBytes(10);
  const parts = [file.part(0, at)];
  while (at < bytes.length && bytes[at] !== END) {
    const start = at;
    if (bytes[at] === FRAME) at = afterBlocks(at + 11 + paletteBytes(at + 9));
    else if (bytes[at] === EXTENSION) at = afterBlocks(at + 2);
    else throw new Uncleanable();
    const label = bytes[start + 1];
    const drawn = bytes[start] === FRAME || label === TIMING || label === DRAWN_TEXT;
    if (drawn || (label === APPLICATION && APPLICATIONS.includes(file.name(start + 3, 11))))
      parts.push(bytes.subarray(start, at));
  }
  return concat([...parts, bytes.subarray(at, at + 1)]);
}
