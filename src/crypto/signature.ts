import { CountersignError } from '../error.ts';
import { fromBase64, toBase64, toBytes, type Bytes } from './bytes.ts';
import type { PublicKey, SigningKey } from './keys.ts';

export const SALT_LENGTH = 32;

export async function sign(key: SigningKey, data: string | Uint8Array): Promise<string> {
  return toBase64(await signBytes(key, signedBytes(data)));
}

export async function signBytes(key: SigningKey, bytes: Bytes): Promise<Bytes> {
  if ('sign' in key) return key.sign(bytes);
  const algorithm = { name: 'RSA-PSS', saltLength: SALT_LENGTH };
  return new Uint8Array(await crypto.subtle.sign(algorithm, key.handle, bytes));
}

export async function verify(
  key: PublicKey,
  data: string | Uint8Array,
  signature: string,
  saltLength: number = SALT_LENGTH,
): Promise<boolean> {
  try {
    const bytes = fromBase64(signature);
    // OpenSSL pads a short signature with zeros and browsers do not; RFC 8017 asks for the full length.
    if (bytes.length !== Math.ceil(key.bits / 8)) return false;
    return await crypto.subtle.verify({ name: 'RSA-PSS', saltLength }, key.handle, bytes, signedBytes(data));
  } catch {
    return false;
  }
}

/** UTF-8 turns every lone surrogate into the same bytes, so such text has no signature of its own. */
function signedBytes(data: string | Uint8Array): Bytes {
  if (typeof data !== 'string' || data.isWellFormed()) return toBytes(data);
  throw new CountersignError('invalid-text', 'The text holds half of a character (a lone surrogate).');
}
