import { SignerInfo } from '@peculiar/asn1-cms';
import { TSTInfo } from '@peculiar/asn1-tsp';
import { sameBytes, toBytes, type Bytes } from '../../crypto/bytes.ts';
import { quoted } from '../../messages/visible.ts';
import { digest, noteWeakness } from '../algorithms.ts';
import { decode } from '../asn1.ts';
import type { Examination } from '../Examination.ts';
import { hashOf } from '../schemes.ts';
import { validatePath } from '../x509/path.ts';
import { Pki, type Carried } from '../x509/Pki.ts';
import { certificatesNamedIn, checkSignerInfo } from './signerInfo.ts';
import { readSignedData, TST_INFO, type SignedData } from './structure.ts';

/** Checks an RFC 3161 token over some data, and gives its time if it holds. */
export async function checkTimestamp(
  token: Bytes,
  data: Bytes,
  exam: Examination,
  carried?: Carried,
): Promise<Date | undefined> {
  const signed = readSignedData(token);
  return checkToken(signed, await Pki.of(exam.given, signed, carried), data, exam);
}

async function checkToken(
  signed: SignedData,
  pki: Pki,
  data: Bytes,
  exam: Examination,
): Promise<Date | undefined> {
  const {
    contentType: type,
    content: bytes,
    signerInfos: [signer],
  } = signed;
  if (type !== TST_INFO || !bytes || !signer) throw new Error('Expected a timestamp');
  const held = await checkSignerInfo(signer, { type, bytes }, pki, exam);
  if (!held) return undefined;

  const { messageImprint, genTime } = decode(bytes, TSTInfo);
  const hash = hashOf(messageImprint.hashAlgorithm);
  const by = `timestamp by ${quoted(held.certificate.name)}`;
  if (!sameBytes(toBytes(messageImprint.hashedMessage.buffer), await digest(hash, data))) {
    exam.fault('modified', 'changed', `What the ${by} covers was changed.`);
    return undefined;
  }
  noteWeakness(exam, [hash]);
  const { trust, problems } = await validatePath(pki, held.certificate, 'timestamping');
  const stamp = `A ${by} gives ${genTime.toISOString()}`;
  if (trust === 'trusted') exam.note('timestamp', `${stamp}, and you trust its authority.`);
  else exam.note('unknown-timestamp', `${stamp}, but is not trusted. ${problems[0]?.message ?? ''}`);
  return genTime;
}

/** A signature does not depend on its timestamp, so one whose certificate is missing only goes unused. */
export async function checkSignatureTimestamp(
  token: Bytes,
  signature: Bytes,
  exam: Examination,
  carried?: Carried,
): Promise<Date | undefined> {
  const signed = readSignedData(token);
  const pki = await Pki.of(exam.given, signed, carried);
  if (signed.signerInfos.every((der) => certificatesNamedIn(decode(der, SignerInfo), pki).length > 0))
    return checkToken(signed, pki, signature, exam);
  exam.note(
    'unknown-timestamp',
    'A timestamp is attached, but not its authority’s certificate. It is not checked.',
  );
  return undefined;
}
