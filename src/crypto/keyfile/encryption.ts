import { scryptAsync } from '@noble/hashes/scrypt.js';
import { toBytes, type Bytes } from '../bytes.ts';
import { Der } from './Der.ts';
import { unsupportedEncryption, withinEffort, wrongPassphrase } from './faults.ts';
import type { CbcCipher } from './legacyCiphers.ts';

export const OIDS = {
  pbes2: '1.2.840.113549.1.5.13',
  pbkdf2: '1.2.840.113549.1.5.12',
  scrypt: '1.3.6.1.4.1.11591.4.11',
  hmacSha256: '1.2.840.113549.2.9',
  aes256Cbc: '2.16.840.1.101.3.4.1.42',
};

const HASHES = new Map([
  ['1.2.840.113549.2.7', 'SHA-1'],
  [OIDS.hmacSha256, 'SHA-256'],
  ['1.2.840.113549.2.10', 'SHA-384'],
  ['1.2.840.113549.2.11', 'SHA-512'],
]);

const CIPHERS: { oid: string; pemName: string; name: CbcCipher; keyLength: number }[] = [
  { oid: '2.16.840.1.101.3.4.1.2', pemName: 'AES-128-CBC', name: 'AES-CBC', keyLength: 16 },
  { oid: '2.16.840.1.101.3.4.1.22', pemName: 'AES-192-CBC', name: 'AES-CBC', keyLength: 24 },
  { oid: OIDS.aes256Cbc, pemName: 'AES-256-CBC', name: 'AES-CBC', keyLength: 32 },
  { oid: '1.2.840.113549.3.7', pemName: 'DES-EDE3-CBC', name: '3DES-CBC', keyLength: 24 },
];

/** The schemes of PKCS#12, by key length: 3DES, 128-bit RC2 and 40-bit RC2. */
const PKCS12_SCHEMES = new Map([
  ['1.2.840.113549.1.12.1.3', 24],
  ['1.2.840.113549.1.12.1.5', 16],
  ['1.2.840.113549.1.12.1.6', 5],
]);

const legacy = (): Promise<typeof import('./legacyCiphers.ts')> => import('./legacyCiphers.ts');

function unsupported(): never {
  return unsupportedEncryption(
    'Convert it with: openssl pkey -provider legacy -provider default -in FILE -aes256 -out key.pem',
  );
}

/** Opens what PKCS#8 or PKCS#12 encrypted with a passphrase. */
export async function decryptDer(algorithm: Der, data: Bytes, passphrase: string): Promise<Der> {
  const scheme = algorithm.at(0).oid();
  const parameters = algorithm.at(1);
  if (scheme === OIDS.pbes2) {
    const cipher = CIPHERS.find(({ oid }) => oid === parameters.at(1, 0).oid()) ?? unsupported();
    const key = await derive(parameters.at(0), passphrase, cipher.keyLength);
    const iv = parameters.at(1, 1).bytes();
    const { decryptCbc } = await legacy();
    return parsed(() => decryptCbc(cipher.name, key, iv, data));
  }
  const keyLength = PKCS12_SCHEMES.get(scheme) ?? unsupported();
  const salt = parameters.at(0).bytes();
  const iterations = withinEffort(Number(parameters.at(1).integer()), 1_000_000, 'iterations');
  const { decryptPkcs12 } = await legacy();
  return parsed(() => decryptPkcs12({ keyLength, salt, iterations }, passphrase, data));
}

/** Opens a PEM block that has a `DEK-Info` header. */
export async function decryptPem(
  name: string,
  iv: Uint8Array,
  data: Bytes,
  passphrase: string,
): Promise<Der> {
  const cipher = CIPHERS.find(({ pemName }) => pemName === name) ?? unsupported();
  const { decryptCbc, pemKey } = await legacy();
  return parsed(() =>
    decryptCbc(cipher.name, pemKey(passphrase, iv.subarray(0, 8), cipher.keyLength), iv, data),
  );
}

export async function pbkdf2(
  passphrase: string,
  parameters: Omit<Pbkdf2Params, 'name'>,
  length: number,
): Promise<Bytes> {
  const secret = await crypto.subtle.importKey('raw', toBytes(passphrase), 'PBKDF2', false, ['deriveBits']);
  return new Uint8Array(
    await crypto.subtle.deriveBits({ name: 'PBKDF2', ...parameters }, secret, length * 8),
  );
}

function derive(kdf: Der, passphrase: string, length: number): Promise<Uint8Array> {
  const parameters = kdf.at(1);
  const salt = parameters.at(0).bytes();
  const number = (index: number): number => Number(parameters.at(index).integer());
  if (kdf.at(0).oid() === OIDS.scrypt) {
    const [N, r, p] = [number(1), number(2), number(3)];
    withinEffort(Math.ceil((N * r * p) / 8192), 256, 'MB of scrypt work');
    return scryptAsync(passphrase, salt, { N, r, p, dkLen: length });
  }
  if (kdf.at(0).oid() !== OIDS.pbkdf2) unsupported();
  const prf = parameters.children.at(-1)?.children[0]?.oid();
  const hash = prf === undefined ? 'SHA-1' : (HASHES.get(prf) ?? unsupported());
  return pbkdf2(
    passphrase,
    { salt, hash, iterations: withinEffort(number(1), 5_000_000, 'iterations') },
    length,
  );
}

/** CBC has no check of its own: a wrong passphrase shows as bad padding or, now and then, as nonsense. */
function parsed(decrypt: () => Bytes): Der {
  try {
    const der = Der.parse(decrypt());
    return der.children.length > 0 ? der : wrongPassphrase();
  } catch (cause) {
    return wrongPassphrase(cause);
  }
}
