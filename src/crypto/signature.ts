import { fromBase64, toBase64, toBytes } from './bytes.ts';
import { importPublicKey, importSigningKey, type PublicKey, type SigningKey } from './keys.ts';

export const SALT_LENGTH = 32;

export async function sign(key: SigningKey, data: string | Uint8Array): Promise<string> {
  const algorithm = { name: 'RSA-PSS', saltLength: SALT_LENGTH };
  return toBase64(new Uint8Array(await crypto.subtle.sign(algorithm, key.handle, toBytes(data))));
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
    return await crypto.subtle.verify({ name: 'RSA-PSS', saltLength }, key.handle, bytes, toBytes(data));
  } catch {
    return false;
  }
}

/**
 * Signs with RSA-PSS (SHA-256, MGF1-SHA-256, salt 32) and gives Base64. Text is signed as UTF-8.
 *
 * @example
 * const { publicKey, privateKey } = await generateKey();
 * const signature = await signMessage(privateKey, 'agreed');
 * await verifySignature(publicKey, 'agreed', signature); // true
 */
export async function signMessage(privateKey: string, data: string | Uint8Array): Promise<string> {
  return sign(await importSigningKey(privateKey), data);
}

/** Checks a signature as {@link signMessage} makes it. Anything malformed gives `false`, never an error. */
export async function verifySignature(
  publicKey: string,
  data: string | Uint8Array,
  signature: string,
): Promise<boolean> {
  const key = await importPublicKey(publicKey).catch(() => undefined);
  return key !== undefined && verify(key, data, signature);
}
