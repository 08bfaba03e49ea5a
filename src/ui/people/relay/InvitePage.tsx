import { useState, type ReactNode } from 'react';
import type { Party } from '../../../messages/statement.ts';
import type { Identity, RelayAddress } from '../../../server/app/vocabulary.ts';
import { Button } from '../../kit/controls/Button.tsx';
import { Logo } from '../../kit/controls/Logo.tsx';
import { Problem } from '../../kit/controls/Notice.tsx';
import { NotNow } from '../../kit/controls/NotNow.tsx';
import { useAction } from '../../kit/controls/useAction.ts';
import { useIsSample } from '../../session/people/sampleUsers.ts';
import { useUsers } from '../../session/people/users.ts';
import { useInvitation, type Invitation } from '../../session/relay/useInvitation.ts';
import { useRelay } from '../../session/relay/useRelay.ts';
import { useSync } from '../../session/relay/useSync.ts';
import { RequestLinkDialog } from '../devices/screens.ts';
import { Avatar } from '../names/Avatar.tsx';
import { Fingerprint } from '../names/Fingerprint.tsx';
import { LookalikeWarning } from '../names/LookalikeWarning.tsx';
import { UserForm } from '../users/UserForm.tsx';
import '../../kit/styles/page.css';

export function InvitePage({ me }: { me: Identity | undefined }): ReactNode {
  const [attempt, setAttempt] = useState(0);
  const opened = useInvitation(attempt);
  return (
    <main className="page">
      <div className="page-column">
        {typeof opened === 'object' ? (
          <Offer me={me} {...opened} />
        ) : (
          <>
            <Logo size={64} />
            <h1>{opened ? 'This invite did not open' : 'Opening the invite…'}</h1>
            <Problem>{opened}</Problem>
            {opened && <Button onClick={() => setAttempt(attempt + 1)}>Try again</Button>}
          </>
        )}
        <NotNow />
      </div>
    </main>
  );
}

function Offer({ me: current, invite, card, accept }: Invitation & { me: Identity | undefined }): ReactNode {
  const [asAnother, setAsAnother] = useState(false);
  // Nobody means to meet a real person as one of the sample's.
  const me = useIsSample(current) || asAnother ? undefined : current;
  const action = useAction();
  const loaded = useRelay(me?.id);
  const own = useUsers().local.some(({ id }) => id === card.id);

  const [linking, setLinking] = useState<'open' | 'begun'>();
  const close = (): void => setLinking('begun');

  function onLinked(): void {
    setAsAnother(false);
    close();
  }

  function connect(user: Party): void {
    setAsAnother(false);
    action.run(() => accept(user));
  }

  if (own) {
    return (
      <>
        <h1>This is your own invite</h1>
        <p>Send the link to someone on another device, or open it in another browser.</p>
      </>
    );
  }
  return (
    <>
      <Avatar id={card.id} name={card.name} size="large" />
      <h1>
        <bdi>{card.name}</bdi> invites you
      </h1>
      <p>In Countersign you sign everything you send, so your messages can be proved to others.</p>
      {loaded && <p className="soft">{wayThere(invite.relay, loaded.relay)}</p>}
      <LookalikeWarning user={card} />
      {me ? (
        <div className="stack tight">
          <Button tone="primary" aria-disabled={action.busy} onClick={() => connect(me)}>
            Connect as {me.name}
          </Button>
          <Button tone="quiet" onClick={() => setAsAnother(true)}>
            Use another name
          </Button>
        </div>
      ) : (
        <>
          <UserForm onCreated={connect} />
          <div className="stack">
            <Button onClick={() => setLinking('open')}>Link to my other device</Button>
          </div>
        </>
      )}
      {linking === 'open' && <RequestLinkDialog onLinked={onLinked} onClose={close} />}
      {linking && me && <Syncing />}
      <Problem>{action.problem}</Problem>
      <details className="disclosure">
        <summary>Their fingerprint</summary>
        <Fingerprint value={card.keyring.current?.fingerprint ?? card.id} />
      </details>
    </>
  );
}

/** The other device waits to hear from one that it has just linked. */
function Syncing(): ReactNode {
  useSync();
  return null;
}

function wayThere(theirs: RelayAddress, own: RelayAddress | undefined): string {
  const { host } = new URL(theirs.url);
  if (!own) return `Your messages travel sealed through ${host}, which becomes your relay.`;
  if (own.url === theirs.url) return `Your messages travel sealed through ${host}.`;
  return `Your messages travel sealed to their relay, ${host}. You stay on your own, ${new URL(own.url).host}.`;
}
