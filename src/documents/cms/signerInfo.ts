import { SignerInfo, type Attribute } from '@peculiar/asn1-cms';
import { AlgorithmIdentifier, Time } from '@peculiar/asn1-x509';
import { sameBytes, toBytes, toHex, type Bytes } from '../../crypto/bytes.ts';
import { quoted } from '../../messages/visible.ts';
import { digest, noteWeakness, verifies } from '../algorithms.ts';
import { decode, encodeOid, parseDer } from '../asn1.ts';
import type { Examination } from '../Examination.ts';
import { hashOf, schemeOf } from '../schemes.ts';
import { dateOf, type Certificate } from '../x509/Certificate.ts';
import { nameId } from '../x509/names.ts';
import type { Pki } from '../x509/Pki.ts';
import { ATTRIBUTES, DATA } from './structure.ts';

const SET_TAG = 0x31;
const MAX_CANDIDATES = 10;

export interface Held {
  certificate: Certificate;
  info: SignerInfo;
  claimedTime: Date | undefined;
}

export interface Content {
  type: string;
  bytes: Bytes;
}

/** Checks the mathematics of one signer. If it does not hold, the fault is reported and nothing is given. */
export async function checkSignerInfo(
  der: Bytes,
  content: Content,
  pki: Pki,
  exam: Examination,
): Promise<Held | undefined> {
  const info = decode(der, SignerInfo);
  const hash = hashOf(info.digestAlgorithm);
  const scheme = schemeOf(info.signatureAlgorithm, hash);
  const candidates = certificatesNamedIn(info, pki);
  const fail = (...fault: Parameters<Examination['fault']>): undefined => {
    exam.fault(...fault);
  };
  if (!candidates[0])
    return fail(
      'unchecked',
      'key-needed',
      'A signer’s certificate is not in the file. Supply it to check the signature.',
    );
  const signature = `The signature in the name of ${quoted(candidates[0].name)}`;

  // Attributes are signed under the tag of a set, not the one that they are stored with.
  const attributes = parseDer(der)
    .children.slice(3)
    .find(({ tag }) => tag === '[0]')
    ?.encoded.with(0, SET_TAG);
  if (!attributes && (content.type !== DATA || looksLikeAttributes(content.bytes)))
    return fail(
      'modified',
      'bad-signature',
      `${signature} has lost the attributes that say what it is over.`,
    );

  let certificate: Certificate | undefined;
  for (const each of candidates) {
    const holds = await verifies(
      scheme,
      pki.keyOf(each),
      attributes ?? content.bytes,
      toBytes(info.signature.buffer),
    );
    if (holds && (await isBoundTo(info, each))) certificate ??= each;
  }
  if (!certificate)
    return fail(
      'modified',
      'bad-signature',
      `${signature} does not hold: it, or what it covers, was changed.`,
    );

  const signed = (id: string): Bytes | undefined => onlyValue(info.signedAttrs, id);
  const [type, expected, time] = [
    ATTRIBUTES.contentType,
    ATTRIBUTES.messageDigest,
    ATTRIBUTES.signingTime,
  ].map(signed);
  const fits =
    type &&
    expected &&
    sameBytes(type, encodeOid(content.type)) &&
    sameBytes(parseDer(expected).bytes(), await digest(hash, content.bytes));
  if (attributes && !fits)
    return fail('modified', 'changed', `The content is not what ${quoted(certificate.name)} signed.`);
  noteWeakness(exam, [hash, scheme.hash], pki.keyOf(certificate));
  return { certificate, info, claimedTime: time && dateOf(decode(time, Time)) };
}

export function certificatesNamedIn(info: SignerInfo, pki: Pki): Certificate[] {
  return pki.certificates.filter((each) => isNamed(info, each)).slice(0, MAX_CANDIDATES);
}

export function valuesOf(attributes: readonly Attribute[] | undefined, id: string): Bytes[] {
  return Array.from(attributes ?? []).flatMap(({ attrType, attrValues }) =>
    attrType === id ? attrValues.map(toBytes) : [],
  );
}

function onlyValue(attributes: readonly Attribute[] | undefined, id: string): Bytes | undefined {
  const [value, second] = valuesOf(attributes, id);
  if (second) throw new Error('Expected one value');
  return value;
}

function isNamed(
  { sid: { subjectKeyIdentifier, issuerAndSerialNumber: by } }: SignerInfo,
  certificate: Certificate,
): boolean {
  if (subjectKeyIdentifier) return certificate.keyId === toHex(toBytes(subjectKeyIdentifier.buffer));
  return (
    !!by &&
    certificate.serial === toHex(toBytes(by.serialNumber)) &&
    certificate.issuerId === nameId(by.issuer)
  );
}

/** CAdES signs the hash of the certificate, so that no other with the same key can stand in for it. */
async function isBoundTo({ signedAttrs }: SignerInfo, { der }: Certificate): Promise<boolean> {
  const newer = onlyValue(signedAttrs, ATTRIBUTES.signingCertificateV2);
  const attribute = newer ?? onlyValue(signedAttrs, ATTRIBUTES.signingCertificate);
  if (!attribute) return true;
  const named = parseDer(attribute).at(0, 0);
  const stated = named.at(0).tag === '16' && hashOf(decode(named.at(0).encoded, AlgorithmIdentifier));
  return sameBytes(
    named.at(stated ? 1 : 0).bytes(),
    await digest(stated || (newer ? 'SHA-256' : 'SHA-1'), der),
  );
}

/** Any signature with attributes also fits, without them, a “content” that is those attributes. */
function looksLikeAttributes(content: Bytes): boolean {
  return (
    content[0] === SET_TAG &&
    toHex(content.subarray(0, 10_000)).includes(toHex(encodeOid(ATTRIBUTES.messageDigest)))
  );
}
