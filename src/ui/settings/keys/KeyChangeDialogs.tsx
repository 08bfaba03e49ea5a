import { useState, type ReactNode } from 'react';
import type { Identity } from '../../../server/app/vocabulary.ts';
import { Checkbox } from '../../kit/controls/Choice.tsx';
import { FormDialog } from '../../kit/controls/FormDialog.tsx';
import { Notice } from '../../kit/controls/Notice.tsx';
import { useKeyChoice } from '../../people/keys/useKeyChoice.tsx';
import { useDevices } from '../../session/devices/useDevices.ts';
import { useOwnKey } from '../../session/settings/useOwnKey.ts';

interface Props {
  me: Identity;
  onClose: () => void;
}

export function ReplaceKeyDialog({ me, onClose }: Props): ReactNode {
  const key = useOwnKey(me);
  const choice = useKeyChoice();
  return (
    <FormDialog
      title="Replace your key"
      submit="Replace"
      run={async () => key.replace(await choice.read())}
      onClose={onClose}
    >
      <p className="soft">
        Both keys sign the change, and the old one is deleted. The messages in this browser still verify, and
        linked devices get the new key by themselves. Make a new backup afterwards.
      </p>
      <Notice tone="caution">
        Have you written from a browser that is not linked to this one? First restore its backup here, or stay
        connected until those messages have come back. Otherwise they are marked as disputed, until you stand
        by them in their chats.
      </Notice>
      {choice.fields}
    </FormDialog>
  );
}

export function RevokeKeyDialog({ me, fingerprint, onClose }: Props & { fingerprint: string }): ReactNode {
  const key = useOwnKey(me);
  const { list } = useDevices(me.id);
  const [isCurrent] = useState(me.key?.fingerprint === fingerprint);
  const [goOn, setGoOn] = useState(true);
  const run = (): Promise<void> => key.revoke(fingerprint, { goOn: isCurrent && goOn });
  return (
    <FormDialog title="Revoke this key?" submit="Revoke" danger run={run} onClose={onClose}>
      <p className="soft">
        Do this if someone else may have the key. You stand by{' '}
        {isCurrent ? 'the messages that are in this browser now' : 'what you have vouched for already'}, and
        by nothing else signed with it, whatever time it claims. The rest stays readable for whoever has it,
        marked as disputed. This cannot be undone.
      </p>
      {(list?.length ?? 0) > 1 && (
        <Notice tone="caution">
          <p>
            {goOn
              ? 'Every linked device goes on with your newest key.'
              : 'This ends the user on every linked device.'}{' '}
            If one of them is lost, choose <strong>I lost this device</strong> under Devices instead.
          </p>
        </Notice>
      )}
      {goOn && (
        <p className="soft">If some of that turns out to be yours, you can stand by it later in its chat.</p>
      )}
      {isCurrent && <Checkbox label="Go on with a new key" checked={goOn} onChange={setGoOn} />}
      {!goOn && (
        <Notice tone="caution">
          This user will never again send a message or export a proof. Keep the app open and online for a
          moment afterwards, so that contacts on other devices are told.
        </Notice>
      )}
    </FormDialog>
  );
}
