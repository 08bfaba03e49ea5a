import { useState, type ReactNode } from 'react';
import type { Identity } from '../../../server/app/vocabulary.ts';
import { download } from '../../kit/browser/download.ts';
import { Button } from '../../kit/controls/Button.tsx';
import { Page } from '../../kit/controls/Pane.tsx';
import { Section } from '../../kit/controls/Section.tsx';
import { calledBy } from '../../session/people/calledBy.ts';
import { hrefOf } from '../../session/tab/route.ts';
import { KeyList } from '../keys/KeyList.tsx';
import { Avatar } from '../names/Avatar.tsx';
import { Confirmation } from '../names/Confirmation.tsx';
import { LookalikeWarning } from '../names/LookalikeWarning.tsx';
import { Name } from '../names/Name.tsx';
import { NicknameDialog } from './NicknameDialog.tsx';
import { SafetyNumber } from './SafetyNumber.tsx';
import './contact.css';

interface Props {
  me: Identity;
  contact: Identity;
  certificate: ReactNode;
}

export function ContactPage({ me, contact, certificate }: Props): ReactNode {
  const [naming, setNaming] = useState(false);
  const nickname = me.nicknames?.[contact.id];
  return (
    <Page title="Contact" back={hrefOf({ view: 'chat', peer: contact.id })}>
      <div className="contact-face">
        <Avatar id={contact.id} name={calledBy(me, contact)} size="large" />
        <h3>
          <Name user={contact} />
        </h3>
        <p className="soft">
          {nickname && (
            <>
              Signs as <bdi>{contact.name}</bdi> ·{' '}
            </>
          )}
          <Confirmation me={me} user={contact.id} />
        </p>
        <Button onClick={() => setNaming(true)}>{nickname ? 'Change nickname' : 'Add a nickname'}</Button>
      </div>
      {naming && <NicknameDialog me={me} contact={contact} onClose={() => setNaming(false)} />}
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
