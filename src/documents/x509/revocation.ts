import { quoted } from '../../messages/visible.ts';
import { day } from '../day.ts';
import type { Certificate } from './Certificate.ts';
import type { Crl } from './Crl.ts';
import type { Pki } from './Pki.ts';
import { problem, type Problem } from './problems.ts';

/** `above` is the rest of the path. An issuer that changed its key may sign lists with either one. */
export async function revocationProblem(
  pki: Pki,
  certificate: Certificate,
  above: readonly Certificate[],
): Promise<Problem | undefined> {
  const { at } = pki.given;
  const signers = above.filter(({ subjectId }) => subjectId === certificate.issuerId);
  let doubt: string | undefined = `there is no revocation list from ${quoted(certificate.issuerName)}`;
  for (const crl of pki.crls.filter(({ issuerId }) => issuerId === certificate.issuerId)) {
    const fault = await signatureFault(pki, crl, signers);
    const since = fault ? undefined : crl.revoked.get(certificate.serial);
    if (since && since <= at) return problem('revoked', certificate, `was revoked on ${day(since)}`);
    doubt &&= fault ?? gapIn(crl, certificate, at);
  }
  return doubt ? problem('revocation-unknown', certificate, `may have been revoked: ${doubt}`) : undefined;
}

async function signatureFault(
  pki: Pki,
  crl: Crl,
  signers: readonly Certificate[],
): Promise<string | undefined> {
  for (const signer of signers) {
    if (await crl.signedBy(pki.keyOf(signer)).catch(() => false))
      return signer.allows('crlSign') ? undefined : 'its issuer’s key may not sign revocation lists';
  }
  return 'the signature on its issuer’s revocation list does not hold';
}

function gapIn(crl: Crl, { notAfter }: Certificate, at: Date): string | undefined {
  if (crl.nextUpdate && crl.nextUpdate < at)
    return `its issuer’s revocation list ran out on ${day(crl.nextUpdate)}`;
  // An issuer drops a certificate from its lists once it has expired.
  if (crl.thisUpdate > notAfter) return 'its issuer’s revocation list was made after it expired';
  return crl.complete ? undefined : 'its issuer’s revocation list may cover only some certificates';
}
