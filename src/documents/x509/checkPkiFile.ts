import type { Bytes } from '../../crypto/bytes.ts';
import { sha256 } from '../../crypto/sha256.ts';
import { quoted } from '../../messages/visible.ts';
import { noteWeakness } from '../algorithms.ts';
import { day } from '../day.ts';
import type { Examination } from '../Examination.ts';
import { noteStray } from '../stray.ts';
import type { Certificate } from './Certificate.ts';
import type { Crl } from './Crl.ts';
import { judgeCertificate, standingOf } from './judge.ts';
import { Pki } from './Pki.ts';
import { readPkiFile } from './pkiFiles.ts';
import type { Request } from './Request.ts';
import type { Signed } from './Signed.ts';

/** Judges the certificate at the end of a file's chain; or else its request or revocation list. */
export async function checkPkiFile(bytes: Bytes, exam: Examination): Promise<void> {
  const { certificates, crls, requests } = await readPkiFile(bytes);
  const ders = (all: readonly Signed[]): Bytes[] => all.map(({ der }) => der);
  const pki = await Pki.of(exam.given, { certificates: ders(certificates), crls: ders(crls) });
  const issuedAnother = (each: Certificate): boolean =>
    certificates.some((other) => other !== each && other.issuerId === each.subjectId);
  const holder = certificates.find((each) => !issuedAnother(each)) ?? certificates[0];
  noteStray(bytes, exam);
  if (holder) return checkCertificate(pki.same(holder), pki, exam);
  if (requests[0]) return checkRequest(requests[0], exam);
  if (crls[0]) return checkCrl(crls[0], pki, exam);
  throw new Error('Expected a certificate');
}

async function checkCertificate(certificate: Certificate, pki: Pki, exam: Examination): Promise<void> {
  exam.addSigner(await judgeCertificate(exam, pki, certificate, 'any'));
  if (!pki.anchors.has(certificate)) await signerOf(certificate, pki.issuersOf(certificate), pki, exam);
}

async function checkCrl(crl: Crl, pki: Pki, exam: Examination): Promise<void> {
  const issuers = pki.certificates.filter(({ subjectId }) => subjectId === crl.issuerId);
  const issuer = await signerOf(crl, issuers, pki, exam);
  if (!issuer) return;
  exam.addSigner({
    ...(await judgeCertificate(exam, pki, issuer, 'any')),
    claimedTime: crl.thisUpdate.toISOString(),
  });
  exam.note('revocations', `Certificates revoked as of ${day(crl.thisUpdate)}: ${crl.revoked.size}.`);
}

async function signerOf(
  signed: Certificate | Crl,
  issuers: readonly Certificate[],
  pki: Pki,
  exam: Examination,
): Promise<Certificate | undefined> {
  for (const issuer of issuers) if (await signed.signedBy(pki.keyOf(issuer))) return issuer;
  const name = quoted(signed.issuerName);
  if (issuers.length > 0)
    exam.fault('modified', 'bad-signature', `The signature in the name of ${name} does not hold.`);
  else
    exam.fault('unchecked', 'key-needed', `The certificate of its issuer, ${name}, is needed to check it.`);
  return undefined;
}

async function checkRequest(request: Request, exam: Examination): Promise<void> {
  if (!(await request.signedBy(request.spki)))
    return exam.fault('modified', 'bad-signature', 'This request is not signed by the key that it names.');
  const fingerprint = await sha256(request.spki);
  noteWeakness(exam, [request.scheme.hash], request.spki);
  exam.addSigner({ name: request.name, fingerprint, ...standingOf(fingerprint, exam.given) });
}
