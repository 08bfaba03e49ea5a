import { together, type Knowledge } from '../../documents/knowledge.ts';
import { CountersignError } from '../../error.ts';
import { asFingerprint, trustIn } from '../../proof/trustedKeys.ts';

export type { Given } from '../../documents/Examination.ts';
export { together, type Knowledge };

/** What a check is given from outside the evidence: whom to trust, certificates that it needs, or revocation lists. */
type Role = 'trust' | 'cert' | 'crl';

/** `value` is a fingerprint to trust, or else names what `read` gives. */
export async function knowledgeFrom(
  role: Role,
  value: string,
  read: () => Promise<Uint8Array<ArrayBuffer>>,
): Promise<Partial<Knowledge>> {
  const fingerprint = role === 'trust' && asFingerprint(value);
  if (fingerprint) return { fingerprints: [fingerprint] };
  const bytes = await read();
  if (role === 'trust') return trustIn(bytes);
  const { knowledgeIn, readTrustFile } = await import('../../documents/trustFile.ts');
  const file = await readTrustFile(bytes);
  if (role === 'crl' && file.crls.length === 0)
    throw new CountersignError('bad-certificate', 'It holds none.');
  return knowledgeIn(file, { trusted: false });
}
