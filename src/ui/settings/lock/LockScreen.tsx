import { useState, type ReactNode } from 'react';
import { Button } from '../../kit/controls/Button.tsx';
import { Form } from '../../kit/controls/Form.tsx';
import { Logo } from '../../kit/controls/Logo.tsx';
import { Problem } from '../../kit/controls/Notice.tsx';
import { Passphrase } from '../../kit/controls/TextField.tsx';
import { useAction } from '../../kit/controls/useAction.ts';
import { useLock } from '../../session/settings/Lock.ts';
import { hrefOf } from '../../session/tab/route.ts';
import { WipeDialog } from './WipeDialog.tsx';
import '../../kit/styles/page.css';

export function LockScreen(): ReactNode {
  const { lock } = useLock();
  const action = useAction();
  const [passphrase, setPassphrase] = useState('');
  const [forgot, setForgot] = useState(false);
  return (
    <main className="page">
      <div className="page-column">
        <Logo size={64} />
        <h1>Locked</h1>
        <Form onSubmit={() => action.run(() => lock.unlock(passphrase))}>
          <Passphrase label="Passphrase" focus value={passphrase} onChange={setPassphrase} />
          <Problem>{action.problem}</Problem>
          <Button type="submit" tone="primary" aria-disabled={action.busy}>
            {action.busy ? 'Unlocking…' : 'Unlock'}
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
          <p>
            Without the passphrase, nobody can open this browser’s keys and messages, or make a backup of
            them. You can delete them for good and restore an earlier backup, if you have one.
          </p>
        </WipeDialog>
      )}
    </main>
  );
}
