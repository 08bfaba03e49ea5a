import { AlgorithmIdentifier } from '@peculiar/asn1-x509';
import { BitString } from 'asn1js';
import { fromBase64, type Bytes } from '../../crypto/bytes.ts';
import type { SigningKey } from '../../crypto/keys.ts';
import { sign } from '../../crypto/signature.ts';
import { verifies } from '../algorithms.ts';
import { decode, encode, parseDer, sequence } from '../asn1.ts';
import { OUR_SCHEME, schemeOf, type Scheme } from '../schemes.ts';

/** The outer form that certificates, revocation lists and requests share. */
export class Signed {
  readonly der: Bytes;
  protected readonly signedBytes: Bytes;
  readonly #algorithm: AlgorithmIdentifier;
  readonly #signature: Bytes;

  protected constructor(der: Uint8Array) {
    const whole = parseDer(der);
    if (whole.shape !== '16 16 3') throw new Error('Expected a signed structure');
    this.der = whole.encoded;
    this.signedBytes = whole.at(0).encoded;
    this.#algorithm = decode(whole.at(1).encoded, AlgorithmIdentifier);
    this.#signature = whole.at(2).bytes();
  }

  get scheme(): Scheme {
    return schemeOf(this.#algorithm);
  }

  async signedBy(spki: Bytes): Promise<boolean> {
    return verifies(this.scheme, spki, this.signedBytes, this.#signature);
  }
}

export async function signStructure(key: SigningKey, structure: object): Promise<Bytes> {
  const signed = encode(structure);
  const signature = new BitString({ valueHex: fromBase64(await sign(key, signed)) });
  return sequence(signed, encode(OUR_SCHEME), new Uint8Array(signature.toBER()));
}
