import type { ReactNode } from 'react';
import { Button } from '../kit/controls/Button.tsx';
import { SampleButton } from './SampleButton.tsx';
import './welcome.css';

/** Where the conversations will be, while there is nobody to talk to. */
export function Alone({ onAddUser }: { onAddUser: () => void }): ReactNode {
  return (
    <div className="alone stack tight">
      <p className="soft">
        It takes two. Add a second user to this browser, and switch between them as you talk. Or invite
        someone on another device.
      </p>
      <Button tone="primary" onClick={onAddUser}>
        Add someone to talk to
      </Button>
      <SampleButton />
    </div>
  );
}
