import { useState, type ReactNode } from 'react';
import type { DeviceFacts, Identity } from '../../../server/app/vocabulary.ts';
import { Button } from '../../kit/controls/Button.tsx';
import { Dialog } from '../../kit/controls/Dialog.tsx';
import { FormDialog } from '../../kit/controls/FormDialog.tsx';
import { Notice } from '../../kit/controls/Notice.tsx';
import { DeviceName } from '../../people/devices/DeviceName.tsx';
import { ConnectionState } from '../../people/relay/ConnectionState.tsx';
import { BackupDialog } from '../backup/BackupDialog.tsx';

interface Props {
  me: Identity;
  device: DeviceFacts;
  run: () => Promise<void>;
  onClose: () => void;
}

export function LostDialog({ me, device, run, onClose }: Props): ReactNode {
  const [step, setStep] = useState<'ask' | 'done' | 'backup'>('ask');
  if (step === 'backup') return <BackupDialog onClose={onClose} />;
  if (step === 'done') {
    return (
      <Dialog title="Your key is replaced" onClose={onClose}>
        <p>Keep the app open and online for a moment, so that your relay and your contacts are told.</p>
        <ConnectionState me={me} troubleOnly />
        <p>Make a new backup: earlier ones lack the new key.</p>
        <div className="actions end">
          <Button onClick={onClose}>Later</Button>
          <Button tone="primary" data-autofocus onClick={() => setStep('backup')}>
            Back up now
          </Button>
        </div>
      </Dialog>
    );
  }
  return (
    <FormDialog
      title="Cut off a lost device"
      submit="Unlink and replace key"
      danger
      run={run}
      onDone={() => setStep('done')}
      onClose={onClose}
    >
      <p>
        This unlinks{' '}
        <strong>
          <DeviceName device={device} />
        </strong>
        , revokes your key and makes a new one, which your other devices get by themselves. It cannot be
        undone.
      </p>
      <Notice tone="caution">
        <p>
          Whoever has the device <strong>can read all history on it up to now</strong>, unless it is locked
          with a passphrase.
        </p>
        <p>They can also act as you until this has reached your relay.</p>
      </Notice>
      <p className="soft">
        Contacts see that your key has changed. What the device signed that has not arrived here is marked as
        disputed. Your invite link is renewed. Make a new backup afterwards.
      </p>
      <ConnectionState me={me} troubleOnly />
    </FormDialog>
  );
}
