import { createHash } from 'node:crypto';
import { Attribute, CMSVersion, IssuerAndSerialNumber } from '@peculiar/asn1-cms';
import { OctetString } from '@peculiar/asn1-schema';
import { Accuracy, PKIStatus, PKIStatusInfo, TSTInfo, type TimeStampReq } from '@peculiar/asn1-tsp';
import { Integer } from 'asn1js';
import type { Bytes } from '../../crypto/bytes.ts';
import { bufferOf, encode, encodeOid, sequence, set, tagged } from '../../documents/asn1.ts';
import { ATTRIBUTES, SIGNED_DATA, TST_INFO } from '../../documents/cms/structure.ts';
import { OUR_HASH } from '../../documents/schemes.ts';
import { newSerial, wholeSecond } from '../../documents/x509/issuing.ts';
import { makeWitnessKey } from './makeWitnessKey.ts';
import { rejection } from './rejection.ts';
import type { Witness } from './Witness.ts';
import { WitnessKey } from './WitnessKey.ts';

/** "The relay's clock showed this time." It is a random GUID, under the arc that Microsoft leaves open for those. */
export const POLICY = '1.2.840.113556.1.8000.2554.41733.20958.6347.19121.39460.11873402.5209167';

/** One for the fraction that is cut off, and one for the clock. */
const ACCURACY_SECONDS = 2;

const integer = (value: number): Bytes => new Uint8Array(new Integer({ value }).toBER());
const octets = (bytes: Uint8Array): Bytes => encode(new OctetString(bufferOf(bytes)));
const hashed = (bytes: Uint8Array): Bytes => octets(createHash('sha256').update(bytes).digest());
const attribute = (attrType: string, value: Bytes): Bytes =>
  encode(new Attribute({ attrType, attrValues: [bufferOf(value)] }));

/** An RFC 3161 timestamp authority. Its key signs nothing but the TSTInfo that is built here. */
export class OwnWitness implements Witness {
  readonly certificate: string;
  readonly #key: WitnessKey;
  readonly #now: () => number;

  /** With a key that is kept nowhere, and is valid from a day before the clock's present. */
  static fresh(name: string, now: () => number = Date.now): OwnWitness {
    return new OwnWitness(new WitnessKey(makeWitnessKey(name, now()), 'memory'), now);
  }

  constructor(key: WitnessKey, now: () => number = Date.now) {
    this.certificate = key.certificates.map(String).join('');
    this.#key = key;
    this.#now = now;
  }

  respond(request: TimeStampReq): Bytes {
    if (request.extensions) return rejection('unacceptedExtension', 'No extension is supported.');
    if ((request.reqPolicy ?? POLICY) !== POLICY)
      return rejection('unacceptedPolicy', `The only policy is ${POLICY}.`);
    if (!this.#key.isValidAt(this.#now()))
      return rejection('timeNotAvailable', 'By its own clock, the witness’s certificate is not valid.');
    return sequence(encode(new PKIStatusInfo({ status: PKIStatus.granted })), this.token(request));
  }

  token({ messageImprint, nonce, certReq }: TimeStampReq): Bytes {
    const info = encode(
      new TSTInfo({
        policy: POLICY,
        messageImprint,
        // Random, so that relays which share the key need no counter.
        serialNumber: newSerial(),
        genTime: wholeSecond(this.#now()),
        accuracy: new Accuracy({ seconds: ACCURACY_SECONDS }),
        nonce,
      }),
    );
    const certificates = this.#key.certificates.map(({ raw }) => raw);
    const signedData = sequence(
      integer(CMSVersion.v3),
      set([encode(OUR_HASH)]),
      sequence(encodeOid(TST_INFO), tagged(0, [octets(info)])),
      ...(certReq ? [tagged(0, certificates)] : []),
      set([this.#signerInfo(info)]),
    );
    return sequence(encodeOid(SIGNED_DATA), tagged(0, [signedData]));
  }

  #signerInfo(info: Bytes): Bytes {
    const { certificates, fields, scheme } = this.#key;
    const attributes = [
      attribute(ATTRIBUTES.contentType, encodeOid(TST_INFO)),
      attribute(ATTRIBUTES.messageDigest, hashed(info)),
      attribute(ATTRIBUTES.signingCertificateV2, sequence(sequence(sequence(hashed(certificates[0].raw))))),
    ];
    return sequence(
      integer(CMSVersion.v1),
      encode(new IssuerAndSerialNumber({ issuer: fields.issuer, serialNumber: fields.serialNumber })),
      encode(OUR_HASH),
      tagged(0, attributes),
      encode(scheme),
      octets(this.#key.sign(set(attributes))),
    );
  }
}
