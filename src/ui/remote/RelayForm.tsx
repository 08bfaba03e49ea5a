import { useState, type ReactNode } from 'react';
import { updateRelaySecrets, type RelayAddress } from '../../core/identity/relaySecrets.ts';
import { cleanRelayUrl } from '../../sync/relayUrl.ts';
import { useCore } from '../app/core.ts';
import { Button } from '../controls/Button.tsx';
import { Form } from '../controls/Form.tsx';
import { Problem } from '../controls/Notice.tsx';
import { Passphrase, TextLine } from '../controls/TextField.tsx';
import { useAction } from '../controls/useAction.ts';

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
