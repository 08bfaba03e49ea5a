import type { ReactNode } from 'react';
import { safetyNumber } from '../../../crypto/safetyNumber.ts';
import type { Identity } from '../../../server/app/vocabulary.ts';
import { download } from '../../kit/browser/download.ts';
import { Button } from '../../kit/controls/Button.tsx';
import { Notice, Problem } from '../../kit/controls/Notice.tsx';
import { Page } from '../../kit/controls/Pane.tsx';
import { QrCode } from '../../kit/controls/QrCode.tsx';
import { Section } from '../../kit/controls/Section.tsx';
import { useAction } from '../../kit/controls/useAction.ts';
import { useChoices } from '../../session/people/useChoices.ts';
import { verification } from '../../session/people/verification.ts';
import { hrefOf } from '../../session/tab/route.ts';
import { KeyList } from '../keys/KeyList.tsx';
import { Avatar } from '../names/Avatar.tsx';
import { LookalikeWarning } from '../names/LookalikeWarning.tsx';
import { Name } from '../names/Name.tsx';
import './contact.css';

interface Props {
  me: Identity;
  contact: Identity;
}

export function ContactPage({ me, contact, certificate }: Props & { certificate: ReactNode }): ReactNode {
  return (
    <Page title="Contact" back={hrefOf({ view: 'chat', peer: contact.id })}>
      <div className="contact-face">
        <Avatar id={contact.id} name={contact.name} size="large" />
        <h3>
          <Name user={contact} />
        </h3>
      </div>
      <LookalikeWarning user={contact} />
      {me.key && contact.key && (
        <SafetyNumber me={me} contact={contact} mine={me.key.fingerprint} theirs={contact.key.fingerprint} />
      )}
      {contact.key && certificate}
      <Section title="Key fingerprint">
        <KeyList
          keyring={contact.keyring}
          actions={(key) =>
            key === contact.key && (
              <div className="actions">
                <Button onClick={() => download(`${contact.name} public key.pem`, key.pem)}>
                  Save public key
                </Button>
              </div>
            )
          }
        />
      </Section>
    </Page>
  );
}

function SafetyNumber({ me, contact, mine, theirs }: Props & { mine: string; theirs: string }): ReactNode {
  const choices = useChoices(me);
  const action = useAction();
  const groups = safetyNumber(mine, theirs);
  const state = verification(me, contact);

  const toggle = (): Promise<void> =>
    choices.setVerified(contact.id, state === 'verified' ? undefined : theirs);

  return (
    <Section title="Safety number">
      <p className="soft">
        Compare this with the number on <Name user={contact} />
        ’s screen, in person or on a call. If they match, the key here is really theirs.
      </p>
      <div className="safety">
        <QrCode text={groups.join('')} label="The safety number as a QR code" />
        <p className="safety-digits">{groups.join(' ')}</p>
      </div>
      <div role="status">
        {state === 'verified' && <Notice tone="good">You have marked this contact as verified.</Notice>}
        {state === 'changed' && (
          <Notice tone="caution">
            Their key has changed since you verified it. Compare the number again.
          </Notice>
        )}
      </div>
      <Problem>{action.problem}</Problem>
      <div className="actions">
        <Button tone={state === 'verified' ? 'plain' : 'primary'} onClick={() => action.run(toggle)}>
          {state === 'verified' ? 'Clear verification' : 'Mark as verified'}
        </Button>
      </div>
    </Section>
  );
}
