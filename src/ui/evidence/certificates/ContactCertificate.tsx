import { useState, type ReactNode } from 'react';
import { inPem } from '../../../documents/x509/certification.ts';
import { quoted } from '../../../messages/visible.ts';
import type { Identity } from '../../../server/app/vocabulary.ts';
import { goBack } from '../../kit/browser/address.ts';
import { Button } from '../../kit/controls/Button.tsx';
import { Notice, Problem } from '../../kit/controls/Notice.tsx';
import { Section } from '../../kit/controls/Section.tsx';
import { useAction } from '../../kit/controls/useAction.ts';
import { Name } from '../../people/names/Name.tsx';
import { followedBy, useChatOutput } from '../../session/evidence/output.ts';
import { useCertification, useHeld } from '../../session/evidence/useCertificates.ts';
import { hrefOf } from '../../session/tab/route.ts';
import { crlFile } from './AuthoritySection.tsx';
import { RequestDialog } from './RequestDialog.tsx';

const TONES = { trusted: 'good', unknown: 'caution', rejected: 'danger' } as const;

export function ContactCertificate({ me, contact }: { me: Identity; contact: Identity }): ReactNode {
  const action = useAction();
  const [asking, setAsking] = useState(false);
  const { own, authority } = useHeld(me) ?? {};
  const certification = useCertification(me, contact);
  const output = followedBy(useChatOutput({ from: me, to: contact }), () =>
    goBack(hrefOf({ view: 'chat', peer: contact.id })),
  );
  const send = (name: string, text: string): void => action.run(() => output.put(name, text));

  return (
    <Section title="Certificate">
      {certification ? (
        <Notice tone={TONES[certification.trust]}>
          {certification.certifiedBy && (
            <p>
              <strong>
                Certified by {quoted(certification.certifiedBy)} as {quoted(certification.name)}
              </strong>
            </p>
          )}
          {certification.findings.map(
            ({ code, message }) => code !== 'certified' && <p key={message}>{message}</p>,
          )}
        </Notice>
      ) : (
        <p className="soft">
          You know of no authority that has certified <Name user={contact} />.
        </p>
      )}
      <Problem>{action.problem}</Problem>
      <div className="actions">
        <Button onClick={() => setAsking(true)}>Ask them to certify me</Button>
        {own && <Button onClick={() => send(`${me.name}.crt`, inPem(own))}>Send my certificate</Button>}
        {authority && <Button onClick={() => send(...crlFile(authority))}>Send revocation list</Button>}
      </div>
      {asking && <RequestDialog me={me} output={output} onClose={() => setAsking(false)} />}
    </Section>
  );
}
