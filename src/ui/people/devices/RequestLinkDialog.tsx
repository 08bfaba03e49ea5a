import { useState, type ReactNode } from 'react';
import type { RelayAddress } from '../../../server/app/vocabulary.ts';
import { Button } from '../../kit/controls/Button.tsx';
import { Dialog } from '../../kit/controls/Dialog.tsx';
import { Form } from '../../kit/controls/Form.tsx';
import { Problem } from '../../kit/controls/Notice.tsx';
import { TextLine } from '../../kit/controls/TextField.tsx';
import { useAction } from '../../kit/controls/useAction.ts';
import { useLinkRequest } from '../../session/devices/useLinkRequest.ts';
import { useRelay } from '../../session/relay/useRelay.ts';
import { LinkOffer } from './LinkOffer.tsx';
import { useRelayFields } from './useRelayFields.tsx';

interface Props {
  /** Someone who was here before, whose relay is then offered. */
  user?: string;
  onLinked: () => void;
  onClose: () => void;
}

/** On the new device. */
export function RequestLinkDialog({ user, ...rest }: Props): ReactNode {
  const loaded = useRelay(user);
  return loaded && <Steps relay={loaded.relay} {...rest} />;
}

function Steps({ relay, onLinked, onClose }: Props & { relay: RelayAddress | undefined }): ReactNode {
  const { defaultName, waiting, ended, start, withdraw } = useLinkRequest(onLinked);
  const action = useAction();
  const [name, setName] = useState(defaultName);
  const { fields, url, token } = useRelayFields(
    relay,
    'Both devices need the same relay. Its address is in Settings on the other one.',
  );

  return (
    <Dialog title="Link to my other device" onClose={onClose}>
      {waiting ? (
        <LinkOffer {...waiting} onWithdraw={withdraw} />
      ) : (
        <Form onSubmit={() => action.run(() => start(name, url, token))} aria-busy={action.busy}>
          <p className="soft">
            Be the same user here as on a device that you already use. Your key, contacts and history come
            over, sealed. Have that device at hand.
          </p>
          <TextLine
            label="Name of this device"
            hint="Only your own devices see it."
            focus
            value={name}
            onChange={setName}
          />
          <details className="disclosure" open={!relay || !!action.problem}>
            <summary>Relay</summary>
            <div className="stack">{fields}</div>
          </details>
          <Problem>{action.problem ?? ended}</Problem>
          <Button type="submit" tone="primary" aria-disabled={action.busy}>
            {action.busy ? 'Making a code…' : ended ? 'Start again' : 'Show the code'}
          </Button>
        </Form>
      )}
    </Dialog>
  );
}
