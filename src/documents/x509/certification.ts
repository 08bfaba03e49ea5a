import { toPem } from '../../crypto/pem.ts';
import type { Finding, Trust } from '../../messages/verdict.ts';
import type { Certificate } from './Certificate.ts';
import { explain } from './judge.ts';
import { validatePath, type Validation } from './path.ts';
import type { Pki } from './Pki.ts';

/** What certificates say of a key. */
export interface Certification {
  trust: Trust;
  /** The name in the certificate. */
  name: string;
  certifiedBy?: string;
  /** If it is trusted: the fingerprint of the key in the trusted certificate. */
  trustedThrough?: string;
  findings: Finding[];
}

/** A key's word for itself is no certification. */
const issuedFor = (pki: Pki, key: string): Certificate[] =>
  pki.certificates.filter(({ fingerprint, selfIssued }) => fingerprint === key && !selfIssued).slice(0, 20);

/** A good certificate outweighs one that was revoked or has expired, since a key can be certified anew. */
export async function certificationOf(pki: Pki, fingerprint: string): Promise<Certification | undefined> {
  const all = await Promise.all(
    issuedFor(pki, fingerprint).map((each) => validatePath(pki, each, 'signing')),
  );
  const first = (wanted: Trust): Validation | undefined => all.find(({ trust }) => trust === wanted);
  const best = first('trusted') ?? first('rejected') ?? first('unknown');
  if (!best?.path[0]) return undefined;
  const findings: Finding[] = [];
  const judged = explain({ note: (code, message) => void findings.push({ code, message }) }, pki, best);
  return { ...judged, name: best.path[0].name, findings };
}

/** The certificates of these keys, with their issuers'. */
export async function chainsOf(pki: Pki, fingerprints: readonly string[]): Promise<Certificate[]> {
  const holders = fingerprints.flatMap((fingerprint) => issuedFor(pki, fingerprint));
  const paths = await Promise.all(holders.map(async (each) => (await validatePath(pki, each, 'any')).path));
  return [...new Set(paths.flat())];
}

export const inPem = (certificates: readonly Certificate[]): string =>
  certificates.map(({ der }) => toPem('CERTIFICATE', der)).join('');
