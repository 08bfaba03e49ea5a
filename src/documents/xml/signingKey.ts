import type { Element } from '@xmldom/xmldom';
import { sameBytes, toHex, type Bytes } from '../../crypto/bytes.ts';
import { Unsupported, type Examination, type Judged } from '../Examination.ts';
import { judgeBareKey, judgeCertificate } from '../x509/judge.ts';
import { Pki } from '../x509/Pki.ts';
import { base64In, children, Damaged, DSIG11, optional } from './elements.ts';
import { spkiOf } from './keyValue.ts';
import type { Budget } from './limits.ts';

export interface SigningKey {
  spki: Bytes;
  judge(): Promise<Judged>;
}

/** Finds the key under which a signature holds, or adds the fault that says why there is none. */
export async function signingKey(
  signature: Element,
  holds: (spki: Bytes) => Promise<boolean>,
  budget: Budget,
  exam: Examination,
): Promise<SigningKey | undefined> {
  const { certificates, crls, keys } = carriedBy(signature, budget);
  const pki = await Pki.of(exam.given, { certificates, crls });
  const carried = pki.certificates.filter(({ der }) => certificates.some((each) => sameBytes(each, der)));
  const offered = [...carried.map((each) => pki.keyOf(each)), ...keys];
  const given = pki.certificates.filter((each) => !carried.includes(each));
  // A key that cannot be tried may be the right one, so the signature is then not called false.
  let obstacle: Error | undefined;
  if (carried.length < new Set(certificates.map(toHex)).size)
    obstacle = new Damaged('A signature carries a certificate that cannot be read.');
  for (const [index, spki] of [...offered, ...given.map((each) => pki.keyOf(each))].entries()) {
    try {
      if (!(await holds(spki))) continue;
    } catch (error) {
      if (!(error instanceof Unsupported)) throw error;
      if (index < offered.length) obstacle ??= error;
      continue;
    }
    const certificate = [...carried, ...given].find((each) => sameBytes(pki.keyOf(each), spki));
    const judge = (): Promise<Judged> =>
      certificate ? judgeCertificate(exam, pki, certificate) : judgeBareKey(exam, spki);
    return { spki, judge };
  }
  if (obstacle) throw obstacle;
  if (offered.length > 0)
    exam.fault('modified', 'bad-signature', 'A signature does not match its key and what it says it signs.');
  else
    exam.fault('unchecked', 'key-needed', 'A signature carries no key, and no certificate you gave fits it.');
  return undefined;
}

function carriedBy(signature: Element, budget: Budget): Record<'certificates' | 'crls' | 'keys', Bytes[]> {
  const info = optional(signature, 'KeyInfo');
  if (!info) return { certificates: [], crls: [], keys: [] };
  const data = children(info, 'X509Data');
  const certificates = data.flatMap((each) => children(each, 'X509Certificate'));
  const crls = data.flatMap((each) => children(each, 'X509CRL'));
  const values = children(info, 'KeyValue');
  const encoded = children(info, 'DEREncodedKeyValue', DSIG11);
  budget.spend('keys, certificates and CRLs', [certificates, crls, values, encoded].flat().length);
  return {
    certificates: certificates.map(base64In),
    crls: crls.map(base64In),
    keys: [...values.map(spkiOf), ...encoded.map(base64In)],
  };
}
