import { useState, type ReactNode } from 'react';
import { useFileDrop } from '../kit/browser/useFileDrop.ts';
import { Button } from '../kit/controls/Button.tsx';
import { Logo } from '../kit/controls/Logo.tsx';
import { Notice } from '../kit/controls/Notice.tsx';
import { RequestLinkDialog } from '../people/devices/screens.ts';
import { UserForm } from '../people/users/UserForm.tsx';
import { verifyFile } from '../session/tab/handedOver.ts';
import { hrefOf } from '../session/tab/route.ts';
import { SampleButton } from './SampleButton.tsx';
import '../kit/styles/page.css';
import './welcome.css';

export function Welcome({ lost, onRestore }: { lost: boolean; onRestore: () => void }): ReactNode {
  const [linking, setLinking] = useState(false);
  const close = (): void => setLinking(false);
  return (
    <main className="page welcome" {...useFileDrop(verifyFile)}>
      <div className="page-column">
        <Logo size={64} />
        <h1>Countersign</h1>
        <p>A messenger in which you sign everything you send, so your messages can be proved to others.</p>
        {lost && (
          <Notice tone="caution" role="alert">
            This browser has deleted the users and messages that were kept here. Browsers do that when site
            data is cleared or the disk runs low.
          </Notice>
        )}
        {lost && (
          <Button tone="primary" onClick={onRestore}>
            Restore from your backup
          </Button>
        )}
        <UserForm />
        <div className="welcome-or">or</div>
        <div className="stack tight">
          <Button onClick={() => setLinking(true)}>Link to my other device</Button>
          <SampleButton />
        </div>
        <p className="soft">No account and no cloud. Keys and messages stay on your devices.</p>
        <p className="soft">Were you handed a proof? Drop it here to read and check it.</p>
        <div className="page-links">
          <a href={hrefOf({ view: 'verify' })}>Verify a file</a>
          <button type="button" onClick={onRestore}>
            Restore a backup
          </button>
        </div>
      </div>
      {linking && <RequestLinkDialog onLinked={close} onClose={close} />}
    </main>
  );
}
