import type { Core } from '../../core/stored/Core.ts';
import type { Identity } from '../../core/stored/Directory.ts';
import { fromBase64, toBase64 } from '../../crypto/bytes.ts';
import { CountersignError } from '../../error.ts';
import { Certificate } from '../x509/Certificate.ts';
import { Crl } from '../x509/Crl.ts';
import { issue, nextCrl, selfSigned, type Authority } from '../x509/issuing.ts';
import type { Request } from '../x509/Request.ts';
import {
  changeCertificateStore,
  joined,
  readCertificateStore,
  type CertificateStore,
} from './certificateStore.ts';

type Ledger = NonNullable<CertificateStore['authority']>;

/** The user's own key becomes the authority's, and they trust it. */
export async function becomeAuthority(core: Core, me: Identity, name: string): Promise<void> {
  const key = await core.directory.signingKey(me);
  const root = await selfSigned(key, name, { authority: true });
  const certificate = toBase64(root.der);
  const crls = [toBase64((await nextCrl({ key, certificate: root }, [], [])).der)];
  await changeCertificateStore(core, me.id, (held) =>
    joined(
      { ...held, authority: { certificate, issued: [], crls } },
      { anchors: [certificate], authority: held.authority },
    ),
  );
}

/** Gives the new certificate, and then the authority's. It is on record before anyone can have it. */
export async function issueCertificate(
  core: Core,
  me: Identity,
  request: Request,
  days: number,
): Promise<Certificate[]> {
  const authority = await authorityOf(core, me);
  const certificate = await issue(authority, request, days);
  await changeLedger(core, me, ({ issued }) => ({ issued: [...issued, toBase64(certificate.der)] }));
  return [certificate, authority.certificate];
}

export async function revokeCertificate(core: Core, me: Identity, serial: string): Promise<void> {
  const authority = await authorityOf(core, me);
  await changeLedger(core, me, async ({ crls }) => {
    const earlier = crls.map((crl) => Crl.read(fromBase64(crl)));
    return { crls: [toBase64((await nextCrl(authority, earlier, [serial])).der)] };
  });
}

async function authorityOf(core: Core, me: Identity): Promise<Authority> {
  const { authority = notAnAuthority() } = await readCertificateStore(core.store, me.id);
  const certificate = await Certificate.read(fromBase64(authority.certificate));
  const key = await core.directory.signingKey(me);
  if (certificate.fingerprint === key.publicKey.fingerprint) return { key, certificate };
  throw new CountersignError(
    'key-retired',
    'This authority was made with a key that you have since replaced.',
  );
}

function changeLedger(
  core: Core,
  me: Identity,
  change: (ledger: Ledger) => Partial<Ledger> | Promise<Partial<Ledger>>,
): Promise<void> {
  return changeCertificateStore(core, me.id, async ({ authority = notAnAuthority(), ...held }) => ({
    ...held,
    authority: { ...authority, ...(await change(authority)) },
  }));
}

function notAnAuthority(): never {
  throw new CountersignError(
    'not-allowed',
    'Only an authority can do this. Become one under Settings, Certificates.',
  );
}
