import type { ReactNode } from 'react';
import { sameBytes } from '../../../crypto/bytes.ts';
import { quoted, visible } from '../../../messages/visible.ts';
import type { Certificate, Crl, Ledger } from '../../../server/app/vocabulary.ts';
import { plainDate } from '../../kit/format/time.ts';
import { Fingerprint } from '../../people/names/Fingerprint.tsx';
import './certificates.css';

export interface Described {
  name: string;
  about: string;
  fingerprint?: string;
}

/** The user's own root is also their certificate and an authority that they trust. It is described once. */
export const OWN_ROOT: Described = { name: 'Your own authority', about: 'Shown under “Vouch for your team”' };

export function isRootOf(authority: Ledger | undefined, { der }: Certificate): boolean {
  return !!authority && sameBytes(authority.certificate.der, der);
}

export function describeCertificate({
  name,
  fingerprint,
  constraints,
  onlyWitnesses,
  selfIssued,
  issuerName,
  notAfter,
}: Certificate): Described {
  const origin = selfIssued ? 'self-signed' : `from ${quoted(issuerName)}`;
  const kind = onlyWitnesses ? 'Witness, for times only' : constraints?.cA ? 'Authority' : 'Certificate';
  return {
    name,
    fingerprint,
    about: `${kind}, ${origin}, until ${plainDate(notAfter.toISOString())}`,
  };
}

export function describeCrl({ issuerName, thisUpdate, revoked }: Crl): Described {
  return {
    name: issuerName,
    about: `Revocation list of ${plainDate(thisUpdate.toISOString())}, ${revoked.size} revoked`,
  };
}

export function describeOpenPgpKey({ name, fingerprint }: { name: string; fingerprint: string }): Described {
  return { name, fingerprint, about: 'OpenPGP key' };
}

/** A certificate, list or key, with what can be done to it. */
export function Item({
  name,
  about,
  fingerprint,
  children,
}: Described & { children?: ReactNode }): ReactNode {
  return (
    <li className="item-row">
      <div>
        <p>
          <bdi>{visible(name.slice(0, 200))}</bdi>
        </p>
        <p className="soft">{about}</p>
        {fingerprint && <Fingerprint value={fingerprint} />}
      </div>
      {children}
    </li>
  );
}
