import { RsaSaPssParams } from '@peculiar/asn1-rsa';
import { AlgorithmIdentifier } from '@peculiar/asn1-x509';
import { SALT_LENGTH } from '../crypto/signature.ts';
import { bufferOf, decode, encode } from './asn1.ts';
import { Unsupported } from './Examination.ts';

export type Hash = 'SHA-1' | 'SHA-256' | 'SHA-384' | 'SHA-512';

export interface Scheme {
  kind: 'rsa' | 'pss' | 'ecdsa' | 'dsa';
  hash: Hash;
  saltLength?: number;
  /** An ECDSA or DSA signature is two numbers side by side, and not a DER sequence. */
  raw?: boolean;
}

const SHA_256 = '2.16.840.1.101.3.4.2.1';
const MGF1 = '1.2.840.113549.1.1.8';
export const RSA = '1.2.840.113549.1.1.1';
export const PSS = '1.2.840.113549.1.1.10';
export const EC = '1.2.840.10045.2.1';
export const DSA = '1.2.840.10040.4.1';

const HASHES = new Map<string, Hash>([
  ['1.3.14.3.2.26', 'SHA-1'],
  [SHA_256, 'SHA-256'],
  ['2.16.840.1.101.3.4.2.2', 'SHA-384'],
  ['2.16.840.1.101.3.4.2.3', 'SHA-512'],
]);

/** CMS may name only the kind of key, and the hash elsewhere. */
const SCHEMES = new Map<string, [Scheme['kind'], Hash?]>([
  [RSA, ['rsa']],
  ['1.2.840.113549.1.1.5', ['rsa', 'SHA-1']],
  ['1.3.14.3.2.29', ['rsa', 'SHA-1']],
  ['1.2.840.113549.1.1.11', ['rsa', 'SHA-256']],
  ['1.2.840.113549.1.1.12', ['rsa', 'SHA-384']],
  ['1.2.840.113549.1.1.13', ['rsa', 'SHA-512']],
  [EC, ['ecdsa']],
  ['1.2.840.10045.4.1', ['ecdsa', 'SHA-1']],
  ['1.2.840.10045.4.3.2', ['ecdsa', 'SHA-256']],
  ['1.2.840.10045.4.3.3', ['ecdsa', 'SHA-384']],
  ['1.2.840.10045.4.3.4', ['ecdsa', 'SHA-512']],
  [DSA, ['dsa']],
  ['1.2.840.10040.4.3', ['dsa', 'SHA-1']],
  ['2.16.840.1.101.3.4.3.2', ['dsa', 'SHA-256']],
]);

const NAMES = new Map([
  ['1.2.840.113549.2.5', 'MD5'],
  ['1.2.840.113549.1.1.4', 'RSA with MD5'],
  ['2.16.840.1.101.3.4.2.4', 'SHA-224'],
  ['1.3.101.112', 'Ed25519'],
  ['1.3.101.113', 'Ed448'],
]);

export function unsupported(oid: string): never {
  throw new Unsupported(`The algorithm ${NAMES.get(oid) ?? oid.slice(0, 60)} is not supported.`);
}

export function hashOf({ algorithm }: AlgorithmIdentifier): Hash {
  return HASHES.get(algorithm) ?? unsupported(algorithm);
}

export function schemeOf({ algorithm, parameters }: AlgorithmIdentifier, otherwise?: Hash): Scheme {
  if (algorithm === PSS)
    return pssScheme(parameters ? decode(parameters, RsaSaPssParams) : new RsaSaPssParams());
  const [kind, hash = otherwise] = SCHEMES.get(algorithm) ?? [];
  return kind && hash ? { kind, hash } : unsupported(algorithm);
}

function pssScheme({ hashAlgorithm, maskGenAlgorithm: mask, saltLength }: RsaSaPssParams): Scheme {
  const hash = hashOf(hashAlgorithm);
  if (
    mask.algorithm !== MGF1 ||
    !mask.parameters ||
    hashOf(decode(mask.parameters, AlgorithmIdentifier)) !== hash
  )
    throw new Unsupported('RSA-PSS with a mask other than MGF1 over the same hash is not supported.');
  return { kind: 'pss', hash, saltLength };
}

export const OUR_HASH = new AlgorithmIdentifier({ algorithm: SHA_256 });

// Inside PSS parameters, a hash is written with a NULL (RFC 4055, 2.1).
const pssHash = new AlgorithmIdentifier({ algorithm: SHA_256, parameters: null });

/** How every Countersign key signs. */
export const OUR_SCHEME = new AlgorithmIdentifier({
  algorithm: PSS,
  parameters: bufferOf(
    encode(
      new RsaSaPssParams({
        hashAlgorithm: pssHash,
        maskGenAlgorithm: new AlgorithmIdentifier({ algorithm: MGF1, parameters: bufferOf(encode(pssHash)) }),
        saltLength: SALT_LENGTH,
      }),
    ),
  ),
});
