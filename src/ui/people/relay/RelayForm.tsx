import { useState, type ReactNode } from 'react';
import type { RelayAddress } from '../../../server/app/vocabulary.ts';
import { Button } from '../../kit/controls/Button.tsx';
import { Form } from '../../kit/controls/Form.tsx';
import { Problem } from '../../kit/controls/Notice.tsx';
import { Passphrase, TextLine } from '../../kit/controls/TextField.tsx';
import { useAction } from '../../kit/controls/useAction.ts';
import { useRelayChoice } from '../../session/relay/useRelayChoice.ts';

export function RelayForm({ user, relay }: { user: string; relay: RelayAddress | undefined }): ReactNode {
  const { choose } = useRelayChoice(user);
  const action = useAction();
  const [url, setUrl] = useState(relay?.url ?? '');
  const [typedToken, setToken] = useState<string>();
  // One relay's token must not be handed to the next.
  const token = typedToken ?? (url === relay?.url ? (relay.token ?? '') : '');

  return (
    <Form onSubmit={() => action.run(() => choose(url, token, setUrl).then(() => setToken(undefined)))}>
      <TextLine
        label="Relay address"
        hint="Your contacts can use other relays, and you keep them if you change yours. Leave it empty to use none."
        value={url}
        onChange={setUrl}
      />
      <Passphrase label="Join token, if it needs one" value={token} onChange={setToken} />
      <Problem>{action.problem}</Problem>
      <div className="actions">
        <Button type="submit">Save relay</Button>
      </div>
    </Form>
  );
}
