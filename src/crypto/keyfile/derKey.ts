import { CountersignError, expected } from '../../error.ts';
import { Der } from './Der.ts';
import { decryptDer } from './encryption.ts';
import { needed, wrongAlgorithm } from './faults.ts';
import type { RsaNumbers } from './RsaNumbers.ts';

/** A key tagged for RSA-PSS holds the same numbers as a plain one. */
const RSA = ['1.2.840.113549.1.1.1', '1.2.840.113549.1.1.10'];

const OTHER_ALGORITHMS = new Map([
  ['1.2.840.10045.2.1', 'elliptic curve (EC)'],
  ['1.2.840.10040.4.1', 'DSA'],
  ['1.3.101.110', 'X25519'],
  ['1.3.101.111', 'X448'],
  ['1.3.101.112', 'Ed25519'],
  ['1.3.101.113', 'Ed448'],
]);

const PKCS7_DATA = '1.2.840.113549.1.7.1';
const BAGS = {
  key: '1.2.840.113549.1.12.10.1.1',
  shroudedKey: '1.2.840.113549.1.12.10.1.2',
  certificate: '1.2.840.113549.1.12.10.1.3',
};

/** Tells the forms apart by their fields (2 integer, 3 bits, 4 bytes, 16 sequence), as labels may be wrong or absent. */
export async function readDerKey(der: Der, passphrase: string | undefined): Promise<RsaNumbers> {
  const { shape } = der;
  const part = (index: number): bigint => der.at(index).integer();
  const inner = (algorithm: Der, content: Der): Promise<RsaNumbers> => {
    const oid = algorithm.at(0).oid();
    if (!RSA.includes(oid)) wrongAlgorithm(OTHER_ALGORITHMS.get(oid) ?? oid.slice(0, 40));
    return readDerKey(Der.parse(content.bytes()), passphrase);
  };

  if (shape === '2 2') return { n: part(0), e: part(1) };
  if (shape === '2 2 2 2 2 2 2 2 2') {
    return {
      n: part(1),
      e: part(2),
      d: part(3),
      p: part(4),
      q: part(5),
      dp: part(6),
      dq: part(7),
      qi: part(8),
    };
  }
  if (shape === '2 2 2 2 2 2 2 2 2 16') wrongAlgorithm('RSA with more than two primes');
  if (shape === '2 2 2 2 2 2') wrongAlgorithm('DSA');
  if (shape.startsWith('2 4')) wrongAlgorithm('elliptic curve (EC)');
  if (shape === '16 3') return inner(der.at(0), der.at(1));
  if (shape.startsWith('2 16 4')) return inner(der.at(1), der.at(2));
  if (shape === '16 4')
    return readDerKey(await decryptDer(der.at(0), der.at(1).bytes(), needed(passphrase)), undefined);
  if (shape.startsWith('2 16')) return readPkcs12(der, passphrase);
  // A certificate, or a request for one.
  const subjectKey = shape === '16 16 3' && der.at(0).children.find((field) => field.shape === '16 3');
  if (subjectKey) return readDerKey(subjectKey, undefined);
  throw new Error('It is no known form of key');
}

async function readPkcs12(pfx: Der, passphrase: string | undefined): Promise<RsaNumbers> {
  try {
    return await readBags(pfx, passphrase ?? '');
  } catch (error) {
    const { code } = expected(error);
    // An export "without a passphrase" is encrypted under an empty one, so that is tried before asking.
    if (code === 'wrong-passphrase') needed(passphrase);
    if (code !== 'unsupported-encryption') throw error;
    const advice = 'Convert it with: openssl pkcs12 -legacy -in FILE -nocerts -out key.pem';
    throw new CountersignError(
      code,
      `This file is encrypted in a way that Countersign cannot open. ${advice}`,
    );
  }
}

/** The private key if there is one, or else the first certificate's. Safes are opened only as far as needed. */
async function readBags(pfx: Der, passphrase: string): Promise<RsaNumbers> {
  const isPlain = (safe: Der): boolean => safe.at(0).oid() === PKCS7_DATA;
  const safes = Der.parse(pfx.at(1, 1, 0).bytes()).children.slice(0, 8);
  let certificate: Der | undefined;
  for (const safe of safes.sort((a, b) => Number(isPlain(b)) - Number(isPlain(a)))) {
    const content = safe.at(1, 0);
    const bags = isPlain(safe)
      ? Der.parse(content.bytes())
      : await decryptDer(content.at(1, 1), content.at(1, 2).bytes(), passphrase);
    for (const bag of bags.children) {
      const kind = bag.at(0).oid();
      if (kind === BAGS.key || kind === BAGS.shroudedKey) return readDerKey(bag.at(1, 0), passphrase);
      if (kind === BAGS.certificate) certificate ??= Der.parse(bag.at(1, 0, 1, 0).bytes());
    }
  }
  if (!certificate) throw new Error('It holds no key');
  return readDerKey(certificate, undefined);
}
