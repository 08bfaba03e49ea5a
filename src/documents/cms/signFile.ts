import {
  Attribute,
  CMSVersion,
  DigestAlgorithmIdentifier,
  IssuerAndSerialNumber,
  SignatureAlgorithmIdentifier,
  SignerIdentifier,
  SignerInfo,
} from '@peculiar/asn1-cms';
import { OctetString } from '@peculiar/asn1-schema';
import { Time } from '@peculiar/asn1-x509';
import { fromBase64, type Bytes } from '../../crypto/bytes.ts';
import type { SigningKey } from '../../crypto/keys.ts';
import { sign } from '../../crypto/signature.ts';
import { CountersignError } from '../../error.ts';
import { digest } from '../algorithms.ts';
import { bufferOf, decode, encode, encodeOid, parseDer, sequence, set, tagged } from '../asn1.ts';
import { Examination } from '../Examination.ts';
import { together } from '../knowledge.ts';
import { OUR_HASH, OUR_SCHEME } from '../schemes.ts';
import type { Certificate } from '../x509/Certificate.ts';
import { wholeSecond } from '../x509/issuing.ts';
import { checkCms, cmsIn } from './checkCms.ts';
import { ATTRIBUTES, DATA, readSignedData, SIGNED_DATA, type SignedData } from './structure.ts';

export interface Signatory {
  key: SigningKey;
  certificate: Certificate;
  /** Those of its issuers. */
  chain: Certificate[];
}

const UNSIGNED: SignedData = {
  version: Uint8Array.of(2, 1, CMSVersion.v1),
  digestAlgorithms: [],
  contentType: DATA,
  content: undefined,
  certificates: [],
  crls: [],
  signerInfos: [],
};

/** A detached CMS signature, as CAdES baseline B. With `earlier`, that file's signers stay beside the new one. */
export async function signFile(signatory: Signatory, content: Bytes, earlier?: Bytes): Promise<Bytes> {
  const data = earlier ? await signaturesOver(content, earlier) : UNSIGNED;
  const certificates = [signatory.certificate, ...signatory.chain].map(({ der }) => der);
  const signedData = sequence(
    data.version,
    set([...data.digestAlgorithms, encode(OUR_HASH)]),
    sequence(encodeOid(data.contentType)),
    tagged(0, [...data.certificates, ...certificates]),
    ...(data.crls.length > 0 ? [tagged(1, data.crls)] : []),
    set([...data.signerInfos, await signerInfo(signatory, data.contentType, content)]),
  );
  return sequence(encodeOid(SIGNED_DATA), tagged(0, [signedData]));
}

async function signaturesOver(content: Bytes, earlier: Bytes): Promise<SignedData> {
  const exam = new Examination({ ...together(), content, at: new Date() });
  await exam.attempt(() => checkCms(earlier, exam));
  if (exam.result('cms').verdict.integrity === 'intact') return readSignedData(cmsIn(earlier));
  throw new CountersignError(
    'bad-signature',
    'The earlier signatures do not hold for this file, so yours was not added.',
  );
}

async function signerInfo({ key, certificate }: Signatory, type: string, content: Bytes): Promise<Bytes> {
  const certHash = new OctetString(await digest('SHA-256', certificate.der));
  const attribute = (attrType: string, value: Bytes): Bytes =>
    encode(new Attribute({ attrType, attrValues: [bufferOf(value)] }));
  const signed = set([
    attribute(ATTRIBUTES.contentType, encodeOid(type)),
    attribute(ATTRIBUTES.signingTime, encode(new Time(wholeSecond(Date.now())))),
    attribute(ATTRIBUTES.messageDigest, encode(new OctetString(await digest('SHA-256', content)))),
    attribute(ATTRIBUTES.signingCertificateV2, sequence(sequence(sequence(encode(certHash))))),
  ]);
  const { issuer, serialNumber } = certificate.fields;
  return encode(
    new SignerInfo({
      version: CMSVersion.v1,
      sid: new SignerIdentifier({
        issuerAndSerialNumber: new IssuerAndSerialNumber({ issuer, serialNumber }),
      }),
      digestAlgorithm: new DigestAlgorithmIdentifier(OUR_HASH),
      signedAttrs: parseDer(signed).children.map(({ encoded }) => decode(encoded, Attribute)),
      signatureAlgorithm: new SignatureAlgorithmIdentifier(OUR_SCHEME),
      signature: new OctetString(fromBase64(await sign(key, signed))),
    }),
  );
}
