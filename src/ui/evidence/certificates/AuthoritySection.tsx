import { useState, type ReactNode } from 'react';
import { toPem } from '../../../crypto/pem.ts';
import { inPem } from '../../../documents/x509/certification.ts';
import { quoted } from '../../../messages/visible.ts';
import type { Certificate, Identity, Ledger } from '../../../server/app/vocabulary.ts';
import { download } from '../../kit/browser/download.ts';
import { Button } from '../../kit/controls/Button.tsx';
import { FormDialog } from '../../kit/controls/FormDialog.tsx';
import { Notice } from '../../kit/controls/Notice.tsx';
import { Section } from '../../kit/controls/Section.tsx';
import { plainDate } from '../../kit/format/time.ts';
import { useAuthority } from '../../session/evidence/useAuthority.ts';
import { describeCertificate, Item } from './Items.tsx';
import { NameDialog } from './NameDialog.tsx';

export const crlFile = ({ certificate, crls }: Ledger): [name: string, text: string] => [
  `${certificate.name}.crl`,
  crls.map(({ der }) => toPem('X509 CRL', der)).join(''),
];

export function AuthoritySection({ me, ledger }: { me: Identity; ledger: Ledger | undefined }): ReactNode {
  const authority = useAuthority(me);
  const [naming, setNaming] = useState(false);
  const active = !!ledger && ledger.certificate.fingerprint === me.key?.fingerprint;
  return (
    <Section title="Vouch for your team">
      {ledger ? (
        <Issued me={me} ledger={ledger} />
      ) : (
        <p className="soft">
          As an authority, you certify your team’s keys. Whoever trusts you can then trust all of them.
        </p>
      )}
      {ledger && !active && (
        <Notice tone="caution">
          This authority’s key was replaced or revoked, so it can no longer issue or revoke. If it was stolen,
          tell everyone to remove this authority.
        </Notice>
      )}
      {!active && (
        <div className="actions">
          <Button onClick={() => setNaming(true)}>Become an authority</Button>
        </div>
      )}
      {naming && (
        <NameDialog
          title="Become an authority"
          submit="Create"
          label="Name of the authority"
          hint="Such as your team or company. It lasts ten years, or until you replace your key."
          run={(name) => authority.become(name)}
          onClose={() => setNaming(false)}
        />
      )}
    </Section>
  );
}

function Issued({ me, ledger }: { me: Identity; ledger: Ledger }): ReactNode {
  const authority = useAuthority(me);
  const [revoking, setRevoking] = useState<Certificate>();
  const { certificate, issued, crls } = ledger;
  return (
    <>
      <ul className="items">
        <Item {...describeCertificate(certificate)} />
        {issued.map((each) => {
          const since = crls.map(({ revoked }) => revoked.get(each.serial)).find(Boolean);
          return (
            <Item
              key={each.serial}
              {...describeCertificate(each)}
              {...(since && { about: `Revoked on ${plainDate(since.toISOString())}` })}
            >
              {!since && (
                <Button aria-label={`Revoke ${each.name}`} onClick={() => setRevoking(each)}>
                  Revoke
                </Button>
              )}
            </Item>
          );
        })}
      </ul>
      {issued.length === 0 && (
        <p className="soft">
          Members ask for a certificate from your contact page. Their requests arrive in the chat.
        </p>
      )}
      <div className="actions">
        <Button onClick={() => download(`${certificate.name}.crt`, inPem([certificate]))}>
          Save root certificate
        </Button>
        <Button onClick={() => download(...crlFile(ledger))}>Save revocation list</Button>
      </div>
      {revoking && (
        <FormDialog
          title="Revoke this certificate?"
          submit="Revoke"
          danger
          run={() => authority.revoke(revoking)}
          onClose={() => setRevoking(undefined)}
        >
          <p>You stop vouching for {quoted(revoking.name)}. This cannot be undone.</p>
          <p className="soft">
            Others learn of it only from your revocation list. Send it from their contact pages, or save it
            and pass it on.
          </p>
        </FormDialog>
      )}
    </>
  );
}
