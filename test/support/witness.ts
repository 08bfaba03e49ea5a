import { OctetString } from '@peculiar/asn1-schema';
import { MessageImprint, TimeStampReq } from '@peculiar/asn1-tsp';
import { fromPem } from '../../src/crypto/pem.ts';
import { OUR_HASH } from '../../src/documents/schemes.ts';

/** For a SHA-256 in hex. `OwnWitness.fresh(name, now).token(requestFor(hash))` is a token made in process. */
export function requestFor(hash, more = {}) {
  const hashedMessage = new OctetString(new Uint8Array(Buffer.from(hash, 'hex')));
  const messageImprint = new MessageImprint({ hashAlgorithm: OUR_HASH, hashedMessage });
  return new TimeStampReq({ messageImprint, certReq: true, ...more });
}

export const anchorOf = ({ certificate }) => fromPem('CERTIFICATE', certificate);
