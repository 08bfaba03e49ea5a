import type { Bytes } from '../../crypto/bytes.ts';
import { sha256 } from '../../crypto/sha256.ts';
import { quoted } from '../../messages/visible.ts';
import { noteWeakness } from '../algorithms.ts';
import type { Examination, Given, Judged } from '../Examination.ts';
import type { Certificate } from './Certificate.ts';
import { validatePath, type Use, type Validation } from './path.ts';
import type { Pki } from './Pki.ts';

type Notes = Pick<Examination, 'note'>;

/** Says why the holder of a certificate is or is not trusted. */
export async function judgeCertificate(
  exam: Notes,
  pki: Pki,
  certificate: Certificate,
  use: Use = 'signing',
): Promise<Judged> {
  const fingerprint = await sha256(pki.keyOf(certificate));
  const { fingerprints, holders = {}, revokedKeys = [] } = pki.given;
  if (revokedKeys.includes(fingerprint)) {
    exam.note(
      'revoked',
      `The key in the certificate of ${quoted(certificate.name)} was revoked by its owner.`,
    );
    return { name: certificate.name, fingerprint, trust: 'rejected' };
  }
  const validation = await validatePath(pki, certificate, use);
  if (validation.anchored || use === 'any' || !fingerprints.includes(fingerprint))
    return { name: certificate.name, fingerprint, ...explain(exam, pki, validation) };

  // Anyone can wrap a trusted key in a certificate of their own, with another name and other dates.
  const anchor = [...pki.anchors].find((each) => each.fingerprint === fingerprint);
  if (anchor) return judgeCertificate(exam, pki, anchor, use);
  const name = holders[fingerprint];
  const claim = `No authority that you trust vouches for the name ${quoted(certificate.name)} in its certificate.`;
  exam.note(
    'trusted-key',
    `You trust ${name ? `the key of ${quoted(name)}` : 'this key'}.${name === certificate.name ? '' : ` ${claim}`}`,
  );
  return { name: name ?? certificate.name, fingerprint, trust: 'trusted', trustedThrough: fingerprint };
}

export function explain(
  exam: Notes,
  pki: Pki,
  { path, trust, problems }: Validation,
): Pick<Judged, 'trust' | 'trustedThrough' | 'certifiedBy'> {
  for (const { code, message } of problems) exam.note(code, message);
  const [holder, ...issuers] = path;
  const anchor = issuers.at(-1);
  if (trust !== 'trusted' || !holder) return { trust };
  if (!anchor) {
    exam.note('trusted-certificate', `You trust the certificate of ${quoted(holder.name)} itself.`);
    return { trust, trustedThrough: holder.fingerprint };
  }
  const through = issuers.slice(0, -1).map(({ name }) => `, through ${quoted(name)}`);
  exam.note(
    'certified',
    `${quoted(holder.name)} is certified by ${quoted(anchor.name)}, whom you trust${through.reverse().join('')}.`,
  );
  issuers.forEach((issuer, index) =>
    noteWeakness(exam, [(path[index] ?? holder).scheme.hash], pki.keyOf(issuer)),
  );
  return { trust, trustedThrough: anchor.fingerprint, certifiedBy: anchor.name };
}

/** For a key that comes with no certificate. */
export async function judgeBareKey(exam: Examination, spki: Bytes): Promise<Judged> {
  const fingerprint = await sha256(spki);
  const standing = standingOf(fingerprint, exam.given);
  const key = `The key ${fingerprint.slice(0, 16)}`;
  if (standing.trust === 'trusted') exam.note('trusted-key', `${key} is one that you trust.`);
  else exam.note('unknown-signer', `${key} comes with no certificate, and is not one that you trust.`);
  return { name: exam.given.holders?.[fingerprint] ?? 'Unnamed key', fingerprint, ...standing };
}

/** Of a key that only its own fingerprint can vouch for. */
export function standingOf(
  fingerprint: string,
  { fingerprints }: Given,
): Pick<Judged, 'trust' | 'trustedThrough'> {
  return fingerprints.includes(fingerprint)
    ? { trust: 'trusted', trustedThrough: fingerprint }
    : { trust: 'unknown' };
}
