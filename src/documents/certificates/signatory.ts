import type { Core } from '../../core/stored/Core.ts';
import type { Identity } from '../../core/stored/Directory.ts';
import { fromBase64, toBase64 } from '../../crypto/bytes.ts';
import type { Signatory } from '../cms/signFile.ts';
import type { Certificate } from '../x509/Certificate.ts';
import { selfSigned } from '../x509/issuing.ts';
import { validatePath } from '../x509/path.ts';
import { Pki } from '../x509/Pki.ts';
import { changeCertificateStore, joined, knowledgeOf, readCertificateStore } from './certificateStore.ts';

/**
 * The best certificate that the user has added for their key, with its issuers. Anyone can issue one for any key
 * under any name, so those that others hold do not count.
 */
export async function ownChain(core: Core, me: Identity): Promise<Certificate[] | undefined> {
  const { certificates, anchors, authority } = await readCertificateStore(core.store, me.id);
  const own = [...certificates, ...anchors, authority?.certificate];
  const knowledge = await knowledgeOf(core, me);
  const pki = await Pki.of({ ...knowledge, at: new Date() }, { certificates: certificates.map(fromBase64) });
  // Whether the user trusts the issuer is beside the point, but a revocation by any issuer counts.
  pki.trustAllRoots();
  const candidates = pki.certificates
    .filter(({ fingerprint, der }) => fingerprint === me.key?.fingerprint && own.includes(toBase64(der)))
    .reverse()
    .sort((a, b) => rank(b) - rank(a) || b.notBefore.getTime() - a.notBefore.getTime());
  for (const certificate of candidates) {
    const { path, problems } = await validatePath(pki, certificate, 'signing');
    if (problems.every(({ code }) => ['unknown-issuer', 'revocation-unknown', 'unsupported'].includes(code)))
      return path;
  }
  return undefined;
}

const rank = ({ selfIssued, constraints }: Certificate): number =>
  selfIssued ? Number(constraints?.cA ?? false) : 2;

/** With no other certificate, one is self-signed and kept, so that others can come to trust it. */
export async function signatoryOf(core: Core, me: Identity): Promise<Signatory> {
  const key = await core.directory.signingKey(me);
  const [held, ...chain] = (await ownChain(core, me)) ?? [];
  if (held) return { key, certificate: held, chain };
  const certificate = await selfSigned(key, me.name);
  await changeCertificateStore(core, me.id, (held) =>
    joined(held, { certificates: [toBase64(certificate.der)] }),
  );
  return { key, certificate, chain };
}
