import { concat, randomBytes, toBytes, type Bytes } from './bytes.ts';

const IV_LENGTH = 12;

/** Gives IV, ciphertext and tag. The label is authenticated, so sealed data cannot move to another row. */
export async function encrypt(key: CryptoKey, label: string, data: Uint8Array): Promise<Bytes> {
  const iv = randomBytes(IV_LENGTH);
  const algorithm = { name: 'AES-GCM', iv, additionalData: toBytes(label) };
  return concat([iv, new Uint8Array(await crypto.subtle.encrypt(algorithm, key, toBytes(data)))]);
}

export async function decrypt(key: CryptoKey, label: string, sealed: Bytes): Promise<Bytes> {
  const algorithm = { name: 'AES-GCM', iv: sealed.subarray(0, IV_LENGTH), additionalData: toBytes(label) };
  return new Uint8Array(await crypto.subtle.decrypt(algorithm, key, sealed.subarray(IV_LENGTH)));
}

/** The key cannot be exported again. */
export function importAesKey(raw: Uint8Array): Promise<CryptoKey> {
  return crypto.subtle.importKey('raw', toBytes(raw), 'AES-GCM', false, ['encrypt', 'decrypt']);
}
