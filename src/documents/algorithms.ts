import { sha1 } from '@noble/hashes/legacy.js';
import { sha256, sha384, sha512 } from '@noble/hashes/sha2.js';
import { AlgorithmIdentifier, SubjectPublicKeyInfo } from '@peculiar/asn1-x509';
import { hex } from '@scure/base';
import { toBytes, type Bytes } from '../crypto/bytes.ts';
import { decode, encode, parseDer } from './asn1.ts';
import { Unsupported, type Examination } from './Examination.ts';
import { DSA, EC, PSS, RSA, unsupported, type Hash, type Scheme } from './schemes.ts';

const KEY_ALGORITHMS = { rsa: [RSA], pss: [RSA, PSS], ecdsa: [EC], dsa: [DSA] };
const DSA_HASHES = { 'SHA-1': sha1, 'SHA-256': sha256, 'SHA-384': sha384, 'SHA-512': sha512 };
const CURVES = new Map([
  ['1.2.840.10045.3.1.7', { namedCurve: 'P-256', width: 32 }],
  ['1.3.132.0.34', { namedCurve: 'P-384', width: 48 }],
  ['1.3.132.0.35', { namedCurve: 'P-521', width: 66 }],
]);
const STRONG_BITS = 2048;
const MAX_DSA_BITS = 4096;

export async function digest(hash: Hash, bytes: Uint8Array): Promise<Bytes> {
  return new Uint8Array(await crypto.subtle.digest(hash, toBytes(bytes)));
}

/** Throws `Unsupported` for a key that cannot be used here, since that says nothing about the signature. */
export async function verifies(scheme: Scheme, spki: Bytes, data: Bytes, signature: Bytes): Promise<boolean> {
  const key = decode(spki, SubjectPublicKeyInfo);
  const { algorithm } = key.algorithm;
  if (![RSA, PSS, EC, DSA].includes(algorithm)) unsupported(algorithm);
  if (!KEY_ALGORITHMS[scheme.kind].includes(algorithm)) return false;
  const verify = { rsa: verifyRsa, pss: verifyRsa, ecdsa: verifyEcdsa, dsa: verifyDsa }[scheme.kind];
  return verify(scheme, key, data, signature);
}

type Verifier = (
  scheme: Scheme,
  key: SubjectPublicKeyInfo,
  data: Bytes,
  signature: Bytes,
) => Promise<boolean>;

const verifyRsa: Verifier = async ({ kind, hash, saltLength }, { subjectPublicKey }, data, signature) => {
  const name = kind === 'pss' ? 'RSA-PSS' : 'RSASSA-PKCS1-v1_5';
  // WebCrypto imports no key that is marked for PSS alone.
  const algorithm = new AlgorithmIdentifier({ algorithm: RSA, parameters: null });
  const handle = await importKey(new SubjectPublicKeyInfo({ algorithm, subjectPublicKey }), { name, hash });
  return crypto.subtle.verify({ name, saltLength }, handle, signature, data).catch(() => false);
};

const verifyEcdsa: Verifier = async ({ hash, raw }, key, data, signature) => {
  const named = key.algorithm.parameters && parseDer(toBytes(key.algorithm.parameters));
  const curve = named?.tag === '6' ? CURVES.get(named.oid()) : undefined;
  if (!curve) throw new Unsupported('Of elliptic curves, only P-256, P-384 and P-521 are supported.');
  const handle = await importKey(key, { name: 'ECDSA', namedCurve: curve.namedCurve });
  const pair = raw ? signature : sideBySide(signature, curve.width);
  return (
    pair?.length === curve.width * 2 && crypto.subtle.verify({ name: 'ECDSA', hash }, handle, pair, data)
  );
};

const verifyDsa: Verifier = async ({ hash, raw }, { algorithm, subjectPublicKey }, data, signature) => {
  if (!algorithm.parameters)
    throw new Unsupported('This DSA key takes its parameters from its issuer, whose certificate is missing.');
  const [p = 0n, q = 0n, g = 0n] = parseDer(toBytes(algorithm.parameters)).children.map((each) =>
    each.integer(),
  );
  const y = parseDer(toBytes(subjectPublicKey)).integer();
  const sane = [g, y].every((each) => each > 1n && each < p - 1n) && bitsOf(q) >= 160 && bitsOf(q) <= 512;
  if (!sane || bitsOf(p) > MAX_DSA_BITS)
    throw new Unsupported('This DSA key has numbers that are out of range.');
  const width = Math.ceil(bitsOf(q) / 8);
  const pair = raw ? signature : sideBySide(signature, width);
  const dsa = await import('micro-rsa-dsa-dh/dsa.js');
  return pair?.length === width * 2 && dsa.DSA({ p, q, g, hash: DSA_HASHES[hash] }).verify(y, data, pair);
};

function importKey(
  key: SubjectPublicKeyInfo,
  as: RsaHashedImportParams | EcKeyImportParams,
): Promise<CryptoKey> {
  return crypto.subtle.importKey('spki', encode(key), as, false, ['verify']).catch((cause: unknown) => {
    throw new Unsupported('The signer’s public key is damaged, or of a form that is not supported.', {
      cause,
    });
  });
}

function sideBySide(signature: Bytes, width: number): Bytes | undefined {
  try {
    const numbers = parseDer(signature).children.map((each) => each.integer());
    return toBytes(hex.decode(numbers.map((each) => each.toString(16).padStart(width * 2, '0')).join('')));
  } catch {
    return undefined;
  }
}

const bitsOf = (value: bigint): number => value.toString(2).length;

export function noteWeakness(exam: Pick<Examination, 'note'>, hashes: readonly Hash[], spki?: Bytes): void {
  if (hashes.includes('SHA-1'))
    exam.note('weak', 'SHA-1 is used, which is weak: two files can be made to fit one signature.');
  const key = spki && decode(spki, SubjectPublicKeyInfo);
  if (key?.algorithm.algorithm === DSA)
    exam.note('weak', 'A DSA key is used, which is weak and no longer approved.');
  if (!key || ![RSA, PSS].includes(key.algorithm.algorithm)) return;
  const bits = bitsOf(parseDer(toBytes(key.subjectPublicKey)).at(0).integer());
  if (bits < STRONG_BITS) exam.note('weak', `An RSA key of ${bits} bits is used, which is weak.`);
}
