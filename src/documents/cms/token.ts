import { TSTInfo } from '@peculiar/asn1-tsp';
import { toBytes, toHex, type Bytes } from '../../crypto/bytes.ts';
import { decode } from '../asn1.ts';
import { Examination, type Given } from '../Examination.ts';
import { hashOf } from '../schemes.ts';
import type { Certificate } from '../x509/Certificate.ts';
import { validatePath, type Validation } from '../x509/path.ts';
import { Pki } from '../x509/Pki.ts';
import { checkSignerInfo } from './signerInfo.ts';
import { readSignedData, TST_INFO } from './structure.ts';

const DAY_MS = 86_400_000;

/** Whoever signed a token. The name is only their claim, unless they are trusted. */
export interface Witness {
  name: string;
  fingerprint: string;
  /** The key of the given certificate that vouches for them. Without it, their word does not count. */
  trustedThrough?: string;
  /** Why not. */
  doubt?: string;
  /** Being given their certificate would not change that. */
  refused?: boolean;
}

export interface Token {
  witness: Witness;
  /** The latest that the witness's clock may have shown, in ISO 8601, rounded up to the second. */
  time: string;
  nonce: Bytes | undefined;
  /** The witness's own, as DER. */
  certificate: Bytes;
}

/**
 * An RFC 3161 token, if its signature holds and it is over this SHA-256. Only a given certificate makes its witness
 * trusted: a trusted key vouches for its holder, not for a clock. And none of `parties`, the keys of those whose
 * words are being dated, may have a hand in it.
 */
export async function readToken(
  der: Bytes,
  hash: string,
  given: Given,
  parties: ReadonlySet<string> = new Set(),
): Promise<Token | undefined> {
  const exam = new Examination(given);
  return exam.attempt(async () => {
    const signed = readSignedData(der);
    const { contentType: type, content: bytes, signerInfos } = signed;
    const [signer, second] = signerInfos;
    if (type !== TST_INFO || !bytes || !signer || second) return undefined;
    const pki = await Pki.of(given, signed);
    const { certificate } = (await checkSignerInfo(signer, { type, bytes }, pki, exam)) ?? {};
    const { messageImprint: imprint, genTime, accuracy, nonce } = decode(bytes, TSTInfo);
    const fits =
      hashOf(imprint.hashAlgorithm) === 'SHA-256' && toHex(toBytes(imprint.hashedMessage.buffer)) === hash;
    if (!certificate || !fits) return undefined;

    const validation = await validatePath(pki, certificate, 'timestamping');
    const standing = standingOf(validation, certificate, genTime, parties, given.at);
    const { name, fingerprint } = certificate;
    const slack = accuracy
      ? (accuracy.seconds || 0) * 1000 + (accuracy.millis ?? 0) + (accuracy.micros ? 1 : 0)
      : 1000;
    return {
      witness: { name, fingerprint, ...standing },
      time: new Date(Math.ceil((genTime.getTime() + Math.max(0, slack)) / 1000) * 1000).toISOString(),
      nonce: nonce && toBytes(nonce),
      certificate: certificate.der,
    };
  });
}

function standingOf(
  { path, anchored, trust, problems }: Validation,
  { notBefore, notAfter }: Certificate,
  time: Date,
  parties: ReadonlySet<string>,
  at: Date,
): Pick<Witness, 'trustedThrough' | 'doubt' | 'refused'> {
  const refused = (doubt: string): Pick<Witness, 'doubt' | 'refused'> => ({ doubt, refused: true });
  if (path.some(({ fingerprint }) => parties.has(fingerprint)))
    return refused('A key of one of the signers stands behind it, and nobody is their own witness.');
  if (problems.some(({ code }) => code === 'bad-certificate-signature'))
    return { doubt: 'The certificate that you trust under that name is another’s.' };
  if (trust !== 'trusted') return { doubt: problems[0]?.message ?? '', refused: anchored };
  if (time < notBefore || time > notAfter)
    return refused('Its certificate was not valid at the time that it gives.');
  if (time.getTime() > Math.max(Date.now(), at.getTime()) + DAY_MS)
    return refused('That time has not come yet, so its clock or yours is wrong.');
  return { trustedThrough: path.at(-1)?.fingerprint };
}
