import { base64, hex } from '@scure/base';
import { CountersignError } from '../error.ts';

export type Bytes = Uint8Array<ArrayBuffer>;

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** Also those of another realm, which `instanceof` would miss. */
export function isBytes(data: unknown): data is ArrayBufferView | ArrayBuffer {
  return ArrayBuffer.isView(data) || Object.prototype.toString.call(data) === '[object ArrayBuffer]';
}

/** Refuses anything else. Coerced, every object would be the same empty bytes, and fit the same signature. */
export function toBytes(data: string | ArrayBufferView | ArrayBuffer): Bytes {
  if (typeof data === 'string') return encoder.encode(data);
  if (!isBytes(data)) throw new CountersignError('invalid-argument', 'The data must be a string or bytes.');
  if (!ArrayBuffer.isView(data)) return new Uint8Array(data);
  const view = new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  // WebCrypto takes no view of shared memory.
  return data.buffer instanceof ArrayBuffer ? (view as Bytes) : view.slice();
}

/** Throws on bytes that are not UTF-8, so two byte strings never read as one text. */
export function toText(bytes: Uint8Array): string {
  return decoder.decode(bytes);
}

export function toHex(bytes: Uint8Array): string {
  return hex.encode(bytes);
}

export function toBase64(bytes: Uint8Array): string {
  return base64.encode(bytes);
}

/** Tools wrap Base64 in lines, so white space is ignored. Anything else irregular throws. */
export function fromBase64(text: string): Bytes {
  return toBytes(base64.decode(withoutSpace(text)));
}

export function withoutSpace(text: string): string {
  return text.replace(/\s+/g, '');
}

export function randomBytes(length: number): Bytes {
  return crypto.getRandomValues(new Uint8Array(length));
}

export function randomId(): string {
  return toHex(randomBytes(16));
}

export function concat(parts: readonly Uint8Array[]): Bytes {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}

export function sameBytes(one: Uint8Array, other: Uint8Array): boolean {
  if (one.length !== other.length) return false;
  if (one.buffer === other.buffer && one.byteOffset === other.byteOffset) return true;
  for (let index = 0; index < one.length; index++) if (one[index] !== other[index]) return false;
  return true;
}

/** One character for each byte. TextDecoder takes `latin1` to mean Windows-1252, which differs in 27 of them. */
export function toLatin1(bytes: Uint8Array): string {
  let text = '';
  for (let offset = 0; offset < bytes.length; offset += 8192)
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(offset, offset + 8192)) as string;
  return text;
}

export function fromLatin1(characters: string): Bytes {
  const bytes = new Uint8Array(characters.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = characters.charCodeAt(index);
  return bytes;
}
