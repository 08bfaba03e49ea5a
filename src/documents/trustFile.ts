import { checkKeyFileSize } from '../crypto/keyfile/size.ts';
import { CountersignError } from '../error.ts';
import type { CertificateStore } from './certificates/certificateStore.ts';
import { kindOf } from './kind.ts';
import type { Knowledge } from './knowledge.ts';
import type { Certificate } from './x509/Certificate.ts';
import { readPkiFile, type PkiFile } from './x509/pkiFiles.ts';

export type TrustFile = Omit<PkiFile, 'requests'> & Pick<CertificateStore, 'openPgpKeys'>;

/** Certificates and revocation lists, or OpenPGP public keys. A file with none of them is refused. */
export async function readTrustFile(bytes: Uint8Array): Promise<TrustFile> {
  checkKeyFileSize(bytes.length);
  if (kindOf(bytes) === 'openpgp') {
    const { readOpenPgpKeys } = await import('./openpgp/openPgpKeys.ts');
    return { certificates: [], crls: [], openPgpKeys: await readOpenPgpKeys(bytes) };
  }
  const { certificates, crls } = await readPkiFile(bytes);
  if (certificates.length + crls.length > 0) return { certificates, crls, openPgpKeys: [] };
  throw new CountersignError(
    'bad-certificate',
    'No certificate, revocation list or OpenPGP key was found in this file.',
  );
}

/** Trusting a person's certificate is not trusting the authorities that came with it. */
export function anchorsIn({ certificates }: TrustFile): Certificate[] {
  const holders = certificates.filter(
    ({ constraints, selfIssued }) => !constraints?.cA && (constraints ?? !selfIssued),
  );
  return holders.length > 0 ? holders : certificates;
}

export function knowledgeIn(file: TrustFile, { trusted }: { trusted: boolean }): Knowledge {
  const anchors = trusted ? anchorsIn(file) : [];
  // A witness is trusted for the time, and signs nothing else.
  const signers = anchors.filter(({ onlyWitnesses }) => !onlyWitnesses);
  return {
    fingerprints: trusted ? [...signers, ...file.openPgpKeys].map(({ fingerprint }) => fingerprint) : [],
    anchors: anchors.map(({ der }) => der),
    certificates: file.certificates.map(({ der }) => der),
    crls: file.crls.map(({ der }) => der),
    openPgpKeys: file.openPgpKeys.map(({ armoured }) => armoured),
  };
}
