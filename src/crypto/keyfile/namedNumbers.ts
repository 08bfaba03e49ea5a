import { CountersignError } from '../../error.ts';
import { fromBase64 } from '../bytes.ts';
import { wrongAlgorithm } from './faults.ts';
import { PRIVATE_PARTS, toBigInt, type RsaNumbers } from './RsaNumbers.ts';

// JWK and XML both list a key's numbers by name, in Base64.

type Part = keyof RsaNumbers;

const XML_NAMES: Record<Part, string> = {
  n: 'Modulus',
  e: 'Exponent',
  d: 'D',
  p: 'P',
  q: 'Q',
  dp: 'DP',
  dq: 'DQ',
  qi: 'InverseQ',
};

/** The first JSON object in the text that has a `kty`, wherever it stands. */
export function findJwk(text: string): Record<string, unknown> | undefined {
  for (const [candidate] of text.matchAll(/\{[^{}]*\}/g)) {
    // Mail programs break long lines, and word processors curl quotes.
    if (/["“”]kty["“”]/.test(candidate))
      return JSON.parse(candidate.replace(/\s+/g, '').replace(/[“”]/g, '"').replace(/,\}$/, '}')) as Record<
        string,
        unknown
      >;
  }
  return undefined;
}

export function readJwk(jwk: Record<string, unknown>): RsaNumbers {
  const kind = String(jwk.kty).toUpperCase();
  if (['EC', 'OKP', 'OCT', 'AKP'].includes(kind))
    wrongAlgorithm(/^[\w-]{1,20}$/.exec(typeof jwk.crv === 'string' ? jwk.crv : kind)?.[0] ?? kind);
  if (kind !== 'RSA')
    throw new CountersignError(
      'invalid-key',
      'This JWK’s “kty” names no known kind of key. It must be “RSA”.',
    );
  return collect((part) => jwk[part]);
}

export function readXmlKey(text: string): RsaNumbers {
  if (!text.includes('RSAKeyValue'))
    wrongAlgorithm(text.includes('DSAKeyValue') ? 'DSA' : 'elliptic curve (EC)');
  return collect((part) => {
    const content = new RegExp(`<(?:\\w{1,20}:)?${XML_NAMES[part]}(?:\\s[^<>]*)?>([^<]*)<`).exec(text)?.[1];
    return content?.replace(/&#(13|10|x[da]);/gi, '');
  });
}

function collect(find: (part: Part) => unknown): RsaNumbers {
  const read = (part: Part): bigint => {
    const value = find(part);
    if (typeof value !== 'string')
      throw new CountersignError('invalid-key', `This key lacks its number “${part}”.`);
    const digits = value.replace(/[\s=]/g, '').replaceAll('-', '+').replaceAll('_', '/');
    return toBigInt(fromBase64(digits.padEnd(Math.ceil(digits.length / 4) * 4, '=')));
  };
  const numbers: RsaNumbers = { n: read('n'), e: read('e') };
  if (find('d') !== undefined) for (const part of PRIVATE_PARTS) numbers[part] = read(part);
  return numbers;
}
