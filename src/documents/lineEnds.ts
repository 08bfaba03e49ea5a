import type { Bytes } from '../crypto/bytes.ts';

const CR = 13;
const LF = 10;

/** Text as it is hashed. OpenPGP.js would do this too, but with a list in memory of every line. */
export function withCrLf(text: Bytes): Bytes {
  const result = new Uint8Array(text.length * 2);
  let length = 0;
  for (let index = 0; index < text.length; index++) {
    if (text[index] === LF && text[index - 1] !== CR) result[length++] = CR;
    result[length++] = text[index] ?? 0;
  }
  return result.subarray(0, length);
}

export function withLf(text: Bytes): Bytes {
  const result = new Uint8Array(text.length);
  let length = 0;
  for (let index = 0; index < text.length; index++)
    if (text[index] !== CR || text[index + 1] !== LF) result[length++] = text[index] ?? 0;
  return result.slice(0, length);
}
