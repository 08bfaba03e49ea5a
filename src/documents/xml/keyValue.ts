import type { Element } from '@xmldom/xmldom';
import { BitString, Integer, Null, ObjectIdentifier, Sequence, type AsnType } from 'asn1js';
import { toBytes, type Bytes } from '../../crypto/bytes.ts';
import { toBigInt } from '../../crypto/keyfile/RsaNumbers.ts';
import { Unsupported } from '../Examination.ts';
import { DSA, EC, RSA } from '../schemes.ts';
import { base64In, Damaged, DSIG11, only, optional } from './elements.ts';

const LONGEST_NUMBER = 2049;

/** The SubjectPublicKeyInfo of a KeyValue, so that a key has one fingerprint in every format. */
export function spkiOf(keyValue: Element): Bytes {
  const rsa = optional(keyValue, 'RSAKeyValue');
  if (rsa) return spki(RSA, new Null(), integers(rsa, ['Modulus', 'Exponent']).toBER());
  const dsa = optional(keyValue, 'DSAKeyValue');
  if (dsa) return spki(DSA, integers(dsa, ['P', 'Q', 'G']), integer(dsa, 'Y').toBER());
  const ec = optional(keyValue, 'ECKeyValue', DSIG11);
  const name = ec && optional(ec, 'NamedCurve', DSIG11)?.getAttribute('URI');
  const curve = /^urn:oid:([012](?:\.\d{1,9}){1,15})$/.exec(name ?? '')?.[1];
  if (!ec || !curve) throw new Unsupported('A signature carries a kind of key that is not supported.');
  return spki(EC, new ObjectIdentifier({ value: curve }), base64In(only(ec, 'PublicKey', DSIG11)));
}

function spki(algorithm: string, parameters: AsnType, key: ArrayBuffer | Bytes): Bytes {
  const identifier = new Sequence({ value: [new ObjectIdentifier({ value: algorithm }), parameters] });
  return toBytes(new Sequence({ value: [identifier, new BitString({ valueHex: key })] }).toBER());
}

function integers(key: Element, names: string[]): Sequence {
  return new Sequence({ value: names.map((name) => integer(key, name)) });
}

function integer(key: Element, name: string): Integer {
  const bytes = base64In(only(key, name));
  if (bytes.length === 0) throw new Damaged(`A signature has a key whose ${name} is empty.`);
  if (bytes.length > LONGEST_NUMBER)
    throw new Unsupported('Keys of more than 16,384 bits are not supported.');
  return Integer.fromBigInt(toBigInt(bytes));
}
