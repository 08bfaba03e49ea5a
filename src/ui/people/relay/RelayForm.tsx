import type { ReactNode } from 'react';
import type { RelayAddress } from '../../../server/app/vocabulary.ts';
import { Button } from '../../kit/controls/Button.tsx';
import { Form } from '../../kit/controls/Form.tsx';
import { Problem } from '../../kit/controls/Notice.tsx';
import { useAction } from '../../kit/controls/useAction.ts';
import { useRelayChoice } from '../../session/relay/useRelayChoice.ts';
import { useRelayFields } from '../devices/useRelayFields.tsx';

export function RelayForm({ user, relay }: { user: string; relay: RelayAddress | undefined }): ReactNode {
  const { choose } = useRelayChoice(user);
  const action = useAction();
  const { fields, url, token, setUrl, forgetToken } = useRelayFields(
    relay,
    'Your contacts can use other relays, and you keep them if you change yours. Leave it empty to use none.',
  );

  return (
    <Form onSubmit={() => action.run(() => choose(url, token, setUrl).then(forgetToken))}>
      {fields}
      <Problem>{action.problem}</Problem>
      <div className="actions">
        <Button type="submit">Save relay</Button>
      </div>
    </Form>
  );
}
