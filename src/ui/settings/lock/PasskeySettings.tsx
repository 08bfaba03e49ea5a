import { useState, type ReactNode } from 'react';
import { Button } from '../../kit/controls/Button.tsx';
import { FormDialog } from '../../kit/controls/FormDialog.tsx';
import { Notice } from '../../kit/controls/Notice.tsx';
import { Passphrase } from '../../kit/controls/TextField.tsx';
import { fullTime } from '../../kit/format/time.ts';
import { useLock } from '../../session/settings/Lock.ts';
import type { LivePasskey, StoredPasskey } from '../../session/settings/usePasskey.ts';
import { passkeyObstacle } from './passkeyObstacle.ts';
import './lock.css';

export function PasskeySettings({ passkey }: { passkey: LivePasskey }): ReactNode {
  const { enabled } = useLock();
  const [open, setOpen] = useState<'add' | 'remove'>();
  const { stored } = passkey;
  const close = (): void => setOpen(undefined);
  // A dialog stays if another tab removes the passphrase, so that it can say why its prompt came to nothing.
  return (
    <>
      {enabled && <Summary stored={stored} onPress={() => setOpen(stored ? 'remove' : 'add')} />}
      {open === 'add' && <AddDialog passkey={passkey} onClose={close} />}
      {open === 'remove' && (
        <FormDialog title="Remove passkey?" submit="Remove" danger run={passkey.remove} onClose={close}>
          <p>
            Only the passphrase will unlock this browser. The passkey stays in your password manager or
            security key until you delete it there.
          </p>
        </FormDialog>
      )}
    </>
  );
}

function Summary({ stored, onPress }: { stored: StoredPasskey | undefined; onPress: () => void }): ReactNode {
  const obstacle = passkeyObstacle();
  return (
    <div className="stack lock-passkey">
      <div className="stack tight">
        <h4>Passkey</h4>
        {stored ? (
          <Standing stored={stored} />
        ) : (
          <p className="soft">
            {obstacle ??
              'Unlock with your fingerprint, face, PIN or security key. The passphrase keeps working.'}
          </p>
        )}
      </div>
      {(stored ?? !obstacle) && (
        <div className="actions">
          {/* One button, so that focus can return to it when its dialog has changed what it says. */}
          <Button onClick={onPress}>{stored ? 'Remove passkey' : 'Add a passkey'}</Button>
        </div>
      )}
    </div>
  );
}

function Standing({ stored }: { stored: StoredPasskey }): ReactNode {
  return stored.usable ? (
    <Notice tone="good">
      <p>Your passkey unlocks this browser. Keep the passphrase: it is the way back in.</p>
      <p>Saved as “{stored.name}”.</p>
    </Notice>
  ) : (
    <Notice tone="caution">
      The passkey’s record here is damaged, or from a newer version. The passphrase still works.
    </Notice>
  );
}

function AddDialog({ passkey, onClose }: { passkey: LivePasskey; onClose: () => void }): ReactNode {
  const [passphrase, setPassphrase] = useState('');
  // With the time, so that it can be told from that of another profile or a failed try.
  const run = (): Promise<void> =>
    passkey.add(passphrase, `Countersign, ${fullTime(new Date().toISOString())}`);
  return (
    <FormDialog title="Add a passkey" submit="Continue" run={run} onClose={onClose}>
      <p>Your browser will ask twice: to make the passkey, and then to use it.</p>
      <Passphrase label="Current passphrase" focus value={passphrase} onChange={setPassphrase} />
    </FormDialog>
  );
}
