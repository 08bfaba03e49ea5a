import { useState, type ReactNode } from 'react';
import type { Identity, RelayAddress } from '../../../server/app/vocabulary.ts';
import { Button } from '../../kit/controls/Button.tsx';
import { CopyButton } from '../../kit/controls/CopyButton.tsx';
import { Dialog } from '../../kit/controls/Dialog.tsx';
import { Field } from '../../kit/controls/Field.tsx';
import { Form } from '../../kit/controls/Form.tsx';
import { Notice, Problem } from '../../kit/controls/Notice.tsx';
import { QrCode } from '../../kit/controls/QrCode.tsx';
import { TextLine } from '../../kit/controls/TextField.tsx';
import { useAction } from '../../kit/controls/useAction.ts';
import { useIsSample } from '../../session/people/sampleUsers.ts';
import { useStatus } from '../../session/relay/relay.ts';
import { useFollowInvite } from '../../session/relay/useInvitation.ts';
import { useOwnInvite } from '../../session/relay/useOwnInvite.ts';
import { useRelay } from '../../session/relay/useRelay.ts';
import { navigate } from '../../session/tab/route.ts';
import { UserForm } from '../users/UserForm.tsx';
import { ConnectionState } from './ConnectionState.tsx';
import { RelayForm } from './RelayForm.tsx';

export function InviteDialog({ me, onClose }: { me: Identity; onClose: () => void }): ReactNode {
  const loaded = useRelay(me.id);
  const isSample = useIsSample(me);
  if (!loaded) return null;
  if (isSample) {
    return (
      <Dialog title="Invite someone" onClose={onClose}>
        <p className="soft">
          <bdi>{me.name}</bdi> is only part of the sample. First choose your own name, which they will see.
        </p>
        <UserForm onCreated={() => navigate({ view: 'home' })} />
      </Dialog>
    );
  }
  return (
    <Dialog title="Invite someone" onClose={onClose}>
      {loaded.relay ? (
        <Link me={me} relay={loaded.relay} />
      ) : (
        <>
          <p className="soft">
            That takes a relay, which anyone can run with <code>countersign relay</code>. Enter its address to
            get your invite.
          </p>
          <RelayForm user={me.id} relay={undefined} />
        </>
      )}
      <OpenLink onClose={onClose} />
    </Dialog>
  );
}

function Link({ me, relay }: { me: Identity; relay: RelayAddress }): ReactNode {
  const action = useAction();
  const { link, problem, renew } = useOwnInvite(me.id, relay);
  const unreachable = useStatus(me.id)?.state === 'offline';
  if (link === undefined) return <Problem>{problem}</Problem>;
  return (
    <>
      <p className="soft">
        Whoever opens this link is connected with you at once. Send it only to people whom you want to hear
        from.
      </p>
      <div className="invite-code">
        <QrCode text={link} label="The invite as a QR code" />
      </div>
      <Field label="Invite link">
        {(control) => (
          <input
            {...control}
            readOnly
            data-autofocus
            value={link}
            onFocus={({ target }) => target.select()}
          />
        )}
      </Field>
      <div className="actions">
        <CopyButton label="Copy link" text={link} worded />
        <Button tone="quiet" title="Earlier links then arrive as requests" onClick={() => action.run(renew)}>
          Make a new link
        </Button>
      </div>
      <Problem>{action.problem}</Problem>
      {unreachable ? (
        <Notice tone="caution" role="status">
          No relay answers at {new URL(relay.url).host}, so this link does not work for now. Start the relay,
          or change its address under Settings.
        </Notice>
      ) : (
        <ConnectionState me={me} troubleOnly />
      )}
      {!unreachable && relay.url.startsWith('http:') && (
        <Notice tone="info">
          This relay is on this computer only, so the link works in its other browsers and profiles.
        </Notice>
      )}
    </>
  );
}

/** An installed app cannot always be reached by clicking a link. */
function OpenLink({ onClose }: { onClose: () => void }): ReactNode {
  const action = useAction();
  const follow = useFollowInvite();
  const [text, setText] = useState('');
  function open(): Promise<void> {
    follow(text);
    onClose();
    return Promise.resolve();
  }
  return (
    <details className="disclosure">
      <summary>Someone sent me a link</summary>
      <Form onSubmit={() => action.run(open)}>
        <TextLine label="Their link" value={text} onChange={setText} />
        <Problem>{action.problem}</Problem>
        <Button type="submit">Open it</Button>
      </Form>
    </details>
  );
}
