import { PKIStatus } from '@peculiar/asn1-tsp';
import { BitString, Integer, Sequence, Utf8String } from 'asn1js';
import type { Bytes } from '../../crypto/bytes.ts';

/** The bits of RFC 3161, 2.4.2. The flags of `@peculiar/asn1-tsp` are one bit short for all but the first. */
const FAILURES = {
  badAlg: 0,
  badRequest: 2,
  badDataFormat: 5,
  timeNotAvailable: 14,
  unacceptedPolicy: 15,
  unacceptedExtension: 16,
};

/** An RFC 3161 response with no token. */
export function rejection(failure: keyof typeof FAILURES, reason: string): Bytes {
  const bit = FAILURES[failure];
  const bits = new Uint8Array(Math.floor(bit / 8) + 1).with(-1, 0x80 >> (bit % 8));
  const status = new Sequence({
    value: [
      new Integer({ value: PKIStatus.rejection }),
      new Sequence({ value: [new Utf8String({ value: reason })] }),
      new BitString({ valueHex: bits, unusedBits: 7 - (bit % 8) }),
    ],
  });
  return new Uint8Array(new Sequence({ value: [status] }).toBER());
}
