import { useState, type ReactNode } from 'react';
import { inPem } from '../../../documents/x509/certification.ts';
import type { Held, Identity } from '../../../server/app/vocabulary.ts';
import { download } from '../../kit/browser/download.ts';
import { Button } from '../../kit/controls/Button.tsx';
import { FileButton } from '../../kit/controls/FileButton.tsx';
import { Page } from '../../kit/controls/Pane.tsx';
import { Section } from '../../kit/controls/Section.tsx';
import { TO_DISK } from '../../session/evidence/output.ts';
import { useHeld } from '../../session/evidence/useCertificates.ts';
import { hrefOf } from '../../session/tab/route.ts';
import { AuthoritySection } from './AuthoritySection.tsx';
import { describeCertificate, isRootOf, Item, OWN_ROOT } from './Items.tsx';
import { RequestDialog } from './RequestDialog.tsx';
import { SignDialog } from './SignDialog.tsx';
import { TrustStore } from './TrustStore.tsx';

export function CertificatesPage({ me }: { me: Identity }): ReactNode {
  const held = useHeld(me);
  return (
    <Page title="Certificates" back={hrefOf({ view: 'settings' })}>
      {held && (
        <>
          <OwnCertificate me={me} held={held} />
          <TrustStore me={me} held={held} />
          <AuthoritySection me={me} ledger={held.authority} />
        </>
      )}
    </Page>
  );
}

function OwnCertificate({ me, held: { own: chain, authority } }: { me: Identity; held: Held }): ReactNode {
  const [signing, setSigning] = useState<File>();
  const [asking, setAsking] = useState(false);
  return (
    <Section title="Your certificate">
      {chain?.[0] ? (
        <ul className="items">
          <Item {...(isRootOf(authority, chain[0]) ? OWN_ROOT : describeCertificate(chain[0]))}>
            <Button onClick={() => download(`${me.name}.crt`, inPem(chain))}>Save</Button>
          </Item>
        </ul>
      ) : (
        <p className="soft">
          You have none, so files that you sign get a self-signed one. Ask your team’s authority from their
          contact page, or save a request for an outside authority.
        </p>
      )}
      <div className="actions">
        <FileButton onFile={setSigning}>Sign a file</FileButton>
        <Button onClick={() => setAsking(true)}>Save a request</Button>
      </div>
      {signing && (
        <SignDialog me={me} file={signing} output={TO_DISK} onClose={() => setSigning(undefined)} />
      )}
      {asking && <RequestDialog me={me} output={TO_DISK} onClose={() => setAsking(false)} />}
    </Section>
  );
}
