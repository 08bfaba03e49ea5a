import { CountersignError } from '../error.ts';
import type { Bytes } from './bytes.ts';
import { fromPem, toPem } from './pem.ts';
import { sha256 } from './sha256.ts';

export const KEY_SIZES = [2048, 3072, 4096] as const;
export type KeySize = (typeof KEY_SIZES)[number];

/** What every browser's WebCrypto takes. */
const MAX_BITS = 8192;

export const RSA_PSS = { name: 'RSA-PSS', hash: 'SHA-256' } as const;

/** SPKI and PKCS#8, both as PEM. */
export interface KeyPair {
  publicKey: string;
  privateKey: string;
}

/** @internal */
export interface PublicKey {
  pem: string;
  /** SHA-256 of the SPKI DER, in lower-case hex. */
  fingerprint: string;
  bits: number;
  handle: CryptoKey;
}

/** @internal */
export interface HeldKey {
  publicKey: PublicKey;
  /** Not extractable. */
  handle: CryptoKey;
}

/** @internal A key that is kept outside only gives raw signatures. */
export type SigningKey = HeldKey | { publicKey: PublicKey; sign: (bytes: Bytes) => Promise<Bytes> };

/** Makes an RSA key pair of 2048 bits, or of 3072 or 4096 if asked. */
export async function generateKey(options: { bits?: KeySize } = {}): Promise<KeyPair> {
  if (Object(options) !== options)
    throw new CountersignError('invalid-argument', '`options` must be an object.');
  const { bits = 2048 } = options;
  if (!KEY_SIZES.includes(bits)) {
    throw new CountersignError(
      'invalid-key',
      `A new key has ${KEY_SIZES.join(', ')} bits, not ${String(bits)}.`,
    );
  }
  const algorithm = { ...RSA_PSS, modulusLength: bits, publicExponent: new Uint8Array([1, 0, 1]) };
  const pair = await crypto.subtle.generateKey(algorithm, true, ['sign', 'verify']);
  return {
    publicKey: toPem('PUBLIC KEY', new Uint8Array(await crypto.subtle.exportKey('spki', pair.publicKey))),
    privateKey: toPem('PRIVATE KEY', new Uint8Array(await crypto.subtle.exportKey('pkcs8', pair.privateKey))),
  };
}

/** @internal */
export async function importPublicKey(pem: string): Promise<PublicKey> {
  const handle = await orInvalid('an RSA public key in SPKI PEM', () =>
    crypto.subtle.importKey('spki', fromPem('PUBLIC KEY', pem), RSA_PSS, true, ['verify']),
  );
  return describe(handle);
}

/** @internal */
export async function importSigningKey(pem: string): Promise<HeldKey> {
  const [handle, publicHandle] = await orInvalid('an RSA private key in PKCS#8 PEM', async () => {
    const der = fromPem('PRIVATE KEY', pem);
    // WebCrypto gives a private key's public half only through JWK.
    const readable = await crypto.subtle.importKey('pkcs8', der, RSA_PSS, true, ['sign']);
    const { kty, n, e } = await crypto.subtle.exportKey('jwk', readable);
    return Promise.all([
      crypto.subtle.importKey('pkcs8', der, RSA_PSS, false, ['sign']),
      crypto.subtle.importKey('jwk', { kty, n, e }, RSA_PSS, true, ['verify']),
    ]);
  });
  return { handle, publicKey: await describe(publicHandle) };
}

export function checkKeyIsNotTooLarge(bits: number): void {
  if (bits > MAX_BITS)
    throw new CountersignError('too-large', `This key has ${bits} bits, and the limit is ${MAX_BITS}.`);
}

async function describe(handle: CryptoKey): Promise<PublicKey> {
  const bits = (handle.algorithm as RsaHashedKeyAlgorithm).modulusLength;
  if (bits < KEY_SIZES[0]) {
    throw new CountersignError('key-too-short', `This key has ${bits} bits. Use one of 2048 bits or more.`);
  }
  checkKeyIsNotTooLarge(bits);
  const der = new Uint8Array(await crypto.subtle.exportKey('spki', handle));
  return { pem: toPem('PUBLIC KEY', der), fingerprint: await sha256(der), bits, handle };
}

async function orInvalid<T>(wanted: string, read: () => Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (cause) {
    throw new CountersignError('invalid-key', `This is not ${wanted}.`, { cause });
  }
}
