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
  const [token, setToken] = useState(relay?.token ?? '');

  return (
    <Form onSubmit={() => action.run(() => choose(url, token, setUrl))}>
      <TextLine
        label="Relay address"
        hint="You and your contacts need the same one. Leave it empty to use none."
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
