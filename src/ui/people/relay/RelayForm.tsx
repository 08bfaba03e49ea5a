import { useState, type ReactNode } from 'react';
import { updateRelaySecrets, type RelayAddress } from '../../../core/identity/relaySecrets.ts';
import { cleanRelayUrl } from '../../../sync/relayUrl.ts';
import { Button } from '../../kit/controls/Button.tsx';
import { Form } from '../../kit/controls/Form.tsx';
import { Problem } from '../../kit/controls/Notice.tsx';
import { Passphrase, TextLine } from '../../kit/controls/TextField.tsx';
import { useAction } from '../../kit/controls/useAction.ts';
import { useCore } from '../../session/live/core.ts';

export function RelayForm({ user, relay }: { user: string; relay: RelayAddress | undefined }): ReactNode {
  const core = useCore();
  const action = useAction();
  const [url, setUrl] = useState(relay?.url ?? '');
  const [token, setToken] = useState(relay?.token ?? '');

  async function save(): Promise<void> {
    const address = url.trim() && cleanRelayUrl(url);
    setUrl(address);
    await updateRelaySecrets(core, user, () => ({
      relay: { url: address, token: token.trim() || undefined },
    }));
  }

  return (
    <Form onSubmit={() => action.run(save)}>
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
