import type { Core } from '../core/stored/Core.ts';
import type { Identity } from '../core/stored/Directory.ts';
import { toBytes } from '../crypto/bytes.ts';
import { knowledgeOf } from '../documents/certificates/certificateStore.ts';
import type { Given } from '../documents/Examination.ts';
import type { Certification } from '../documents/x509/certification.ts';
import type { Bundle } from './Bundle.ts';
import { FILES } from './format.ts';

// Most proofs have no certificates, and load no code for them.

export type Certifier = (fingerprint: string) => Promise<Certification | undefined>;

/** The lines of `certificates.pem`: the certificates that the exporter holds for these keys. */
export async function certificateLines(
  core: Core,
  exporter: Identity,
  keys: readonly string[],
): Promise<string[]> {
  const knowledge = await knowledgeOf(core, exporter);
  if (knowledge.certificates.length === 0) return [];
  const [{ Pki }, { chainsOf, inPem }] = await Promise.all([
    import('../documents/x509/Pki.ts'),
    import('../documents/x509/certification.ts'),
  ]);
  return inPem(await chainsOf(await Pki.of({ ...knowledge, at: new Date() }), keys))
    .split('\n')
    .slice(0, -1);
}

export async function certifierFor(bundle: Bundle, given: Given): Promise<Certifier> {
  const text = (await bundle.smallFile(FILES.certificates)).join('\n');
  if (!text && given.certificates.length + given.anchors.length === 0)
    return () => Promise.resolve(undefined);
  const [{ Pki }, { certificationOf }, { readPkiFile }] = await Promise.all([
    import('../documents/x509/Pki.ts'),
    import('../documents/x509/certification.ts'),
    import('../documents/x509/pkiFiles.ts'),
  ]);
  // If the file is damaged, the manifest's hash says so.
  const carried = await readPkiFile(toBytes(text)).catch(() => undefined);
  const pki = await Pki.of(given, { certificates: carried?.certificates.map(({ der }) => der) });
  return (fingerprint) => certificationOf(pki, fingerprint);
}
