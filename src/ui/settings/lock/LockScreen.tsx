import { KeyRound } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Button } from '../../kit/controls/Button.tsx';
import { Form } from '../../kit/controls/Form.tsx';
import { Logo } from '../../kit/controls/Logo.tsx';
import { Problem } from '../../kit/controls/Notice.tsx';
import { Passphrase } from '../../kit/controls/TextField.tsx';
import { useAction, type Action } from '../../kit/controls/useAction.ts';
import { useLock } from '../../session/settings/Lock.ts';
import { usePasskey } from '../../session/settings/usePasskey.ts';
import { hrefOf } from '../../session/tab/route.ts';
import { WipeDialog } from './WipeDialog.tsx';
import '../../kit/styles/page.css';
import './lock.css';

export function LockScreen(): ReactNode {
  const { lock } = useLock();
  const passkey = usePasskey();
  const byPassphrase = useAction();
  // Apart, so that a prompt which never ends does not hold up the passphrase.
  const byPasskey = useAction();
  const [passphrase, setPassphrase] = useState('');
  const [forgot, setForgot] = useState(false);
  // Drawn only once it is known which way in comes first, so that neither the controls nor the focus jump.
  if (!passkey) return null;
  const offered = passkey.stored?.usable === true;

  function attempt(action: Action, unlock: () => Promise<void>): void {
    byPassphrase.clear();
    byPasskey.clear();
    action.run(unlock);
  }

  return (
    <main className="page">
      <div className="page-column">
        <Logo size={64} />
        <h1>Locked</h1>
        {offered && (
          <div className="stack lock-ways">
            <Button
              tone="primary"
              icon={KeyRound}
              autoFocus
              aria-disabled={byPasskey.busy}
              onClick={() => attempt(byPasskey, passkey.unlock)}
            >
              {byPasskey.busy ? 'Waiting for the passkey…' : 'Unlock with passkey'}
            </Button>
            <Problem>{byPasskey.problem}</Problem>
            <p className="soft lock-or">or</p>
          </div>
        )}
        <Form onSubmit={() => attempt(byPassphrase, () => lock.unlock(passphrase))}>
          <Passphrase label="Passphrase" focus={!offered} value={passphrase} onChange={setPassphrase} />
          <Problem>{byPassphrase.problem}</Problem>
          <Button type="submit" tone={offered ? 'plain' : 'primary'} aria-disabled={byPassphrase.busy}>
            {byPassphrase.busy ? 'Unlocking…' : 'Unlock'}
          </Button>
        </Form>
        <div className="page-links">
          <a href={hrefOf({ view: 'verify' })}>Verify a file</a>
          <button type="button" onClick={() => setForgot(true)}>
            Forgot the passphrase?
          </button>
        </div>
      </div>
      {forgot && (
        <WipeDialog onClose={() => setForgot(false)}>
          {offered && (
            <p>
              <strong>If your passkey still works, unlock with it and make a backup first.</strong>
            </p>
          )}
          <p>
            Without the passphrase{offered && ' or passkey'}, nobody can open this browser’s keys and
            messages, or make a backup of them. You can delete them for good, and then link to another of your
            devices or restore an earlier backup, if you have one.
          </p>
        </WipeDialog>
      )}
    </main>
  );
}
