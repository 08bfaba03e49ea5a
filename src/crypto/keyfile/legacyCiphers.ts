import forge from 'node-forge';
import { concat, fromLatin1, toBytes, toLatin1, type Bytes } from '../bytes.ts';

// What WebCrypto does not offer, and old key files still use. It is only ever used to decrypt.

export type CbcCipher = 'AES-CBC' | '3DES-CBC';

const bufferOf = (bytes: Uint8Array): forge.util.ByteStringBuffer => forge.util.createBuffer(toLatin1(bytes));

export function decryptCbc(name: CbcCipher, key: Uint8Array, iv: Uint8Array, data: Uint8Array): Bytes {
  const cipher = forge.cipher.createDecipher(name, bufferOf(key));
  cipher.start({ iv: bufferOf(iv) });
  return finish(cipher, data);
}

/** OpenSSH pads by its own rule, so the padding is left in place. */
export function decryptUnpaddedAesCbc(key: Uint8Array, iv: Uint8Array, data: Uint8Array): Bytes {
  const cipher = forge.cipher.createDecipher('AES-CBC', bufferOf(key));
  cipher.start({ iv: bufferOf(iv) });
  cipher.update(bufferOf(data));
  return fromLatin1(cipher.output.getBytes());
}

/** RFC 7292, appendix B. A key of 24 bytes is for 3DES, and a shorter one for RC2. */
export function decryptPkcs12(
  { keyLength, salt, iterations }: { keyLength: number; salt: Uint8Array; iterations: number },
  passphrase: string,
  data: Uint8Array,
): Bytes {
  const derive = (purpose: number, length: number): Bytes =>
    fromLatin1(forge.pkcs12.generateKey(passphrase, bufferOf(salt), purpose, iterations, length).getBytes());
  const [key, iv] = [derive(1, keyLength), derive(2, 8)];
  if (keyLength === 24) return decryptCbc('3DES-CBC', key, iv, data);
  const cipher = forge.rc2.createDecryptionCipher(toLatin1(key), keyLength * 8);
  cipher.start(toLatin1(iv));
  return finish(cipher, data);
}

/** OpenSSL's EVP_BytesToKey with MD5 and one round, as its traditional PEM encryption has it. */
export function pemKey(passphrase: string, salt: Uint8Array, length: number): Bytes {
  const md5 = (...parts: Uint8Array[]): Bytes =>
    fromLatin1(
      forge.md.md5
        .create()
        .update(toLatin1(concat(parts)))
        .digest()
        .getBytes(),
    );
  const first = md5(toBytes(passphrase), salt);
  return concat([first, md5(first, toBytes(passphrase), salt)]).subarray(0, length);
}

function finish(
  cipher: Pick<forge.cipher.BlockCipher, 'update' | 'finish' | 'output'>,
  data: Uint8Array,
): Bytes {
  cipher.update(bufferOf(data));
  if (!cipher.finish()) throw new Error('The padding is wrong');
  return fromLatin1(cipher.output.getBytes());
}
