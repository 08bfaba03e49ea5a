import { importPublicKey, importSigningKey, type PublicKey } from './keys.ts';
import { sign, verify } from './signature.ts';

// The reader of other forms is large, so it is loaded only for a key that WebCrypto does not take as it is.
const reader = (): Promise<typeof import('./keyfile/readKey.ts')> => import('./keyfile/readKey.ts');

/** An unencrypted private key in any text form, as PKCS#8 PEM. */
export function toPkcs8(text: string): Promise<string> {
  return importSigningKey(text).then(
    () => text,
    async () => (await (await reader()).readPrivateKey(text)).privateKey,
  );
}

function toPublicKey(text: string): Promise<PublicKey> {
  return importPublicKey(text).catch(async () => (await (await reader()).readKey(text)).publicKey);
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
  return sign(await importSigningKey(await toPkcs8(privateKey)), data);
}

/** Checks a signature as {@link signMessage} makes it. Anything malformed gives `false`, never an error. */
export async function verifySignature(
  publicKey: string,
  data: string | Uint8Array,
  signature: string,
): Promise<boolean> {
  const key = await toPublicKey(publicKey).catch(() => undefined);
  return key !== undefined && verify(key, data, signature);
}
