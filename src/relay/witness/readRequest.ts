import { TimeStampReq } from '@peculiar/asn1-tsp';
import { id_sha256, id_sha384, id_sha512 } from '@peculiar/asn1-rsa';
import type { Bytes } from '../../crypto/bytes.ts';
import { decode, parseDer } from '../../documents/asn1.ts';
import { rejection } from './rejection.ts';

/** An ordinary one has about 70. */
export const MAX_REQUEST_BYTES = 1000;
const MAX_NONCE_BYTES = 64;

const HASH_BYTES = new Map([
  [id_sha256, 32],
  [id_sha384, 48],
  [id_sha512, 64],
]);

/** An RFC 3161 request, or the response that rejects it. A token repeats the imprint and the nonce, so neither may carry more. */
export function readRequest(der: Uint8Array): TimeStampReq | Bytes {
  const request = parse(der);
  if (!request) return rejection('badDataFormat', 'This is not an RFC 3161 request.');
  const { version, messageImprint, nonce } = request;
  const { hashAlgorithm, hashedMessage } = messageImprint;
  const length = HASH_BYTES.get(hashAlgorithm.algorithm);
  if ((version as number) !== 1) return rejection('badRequest', 'Only version 1 is supported.');
  if (length === undefined || hashAlgorithm.parameters)
    return rejection('badAlg', 'Use SHA-256, SHA-384 or SHA-512, with no parameters.');
  if (hashedMessage.byteLength !== length)
    return rejection('badDataFormat', `A hash of this kind has ${length} bytes.`);
  if (nonce && (nonce.byteLength === 0 || nonce.byteLength > MAX_NONCE_BYTES))
    return rejection('badRequest', `A nonce has 1 to ${MAX_NONCE_BYTES} bytes.`);
  return request;
}

function parse(der: Uint8Array): TimeStampReq | undefined {
  try {
    const { shape, encoded } = parseDer(der);
    // The schema passes over fields that it does not know.
    const whole = encoded.length === der.length && /^2 16( 6)?( 2)?( 1)?( \[0\])?$/.test(shape);
    return whole ? decode(der, TimeStampReq) : undefined;
  } catch {
    return undefined;
  }
}
