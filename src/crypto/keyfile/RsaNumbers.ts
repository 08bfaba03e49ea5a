import { base64urlnopad } from '@scure/base';
import { toHex } from '../bytes.ts';

export const PRIVATE_PARTS = ['d', 'p', 'q', 'dp', 'dq', 'qi'] as const;

/** What every form of key comes down to, named as in JWK. The private parts are all there, or none is. */
export type RsaNumbers = Record<'n' | 'e', bigint> & Partial<Record<(typeof PRIVATE_PARTS)[number], bigint>>;

export function toBigInt(bytes: Uint8Array): bigint {
  return BigInt(`0x0${toHex(bytes)}`);
}

export function toJwk(numbers: Partial<RsaNumbers>): JsonWebKey {
  const encode = (value: bigint): string => {
    const digits = value.toString(16);
    const pairs = digits.padStart(digits.length + (digits.length % 2), '0').match(/../g) ?? [];
    return base64urlnopad.encode(Uint8Array.from(pairs, (pair) => Number.parseInt(pair, 16)));
  };
  const parts = Object.entries(numbers).map(([name, value]) => [name, encode(value)] as const);
  return { kty: 'RSA', ...Object.fromEntries(parts) };
}
