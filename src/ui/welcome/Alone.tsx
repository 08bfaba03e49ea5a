import type { ReactNode } from 'react';
import { Button } from '../kit/controls/Button.tsx';
import { useRelay } from '../session/relay/useRelay.ts';
import { SampleButton } from './SampleButton.tsx';
import './welcome.css';

interface Props {
  user: string;
  onOpen: (dialog: 'user' | 'invite') => void;
}

/** Where the conversations will be, while there is nobody to talk to. */
export function Alone({ user, onOpen }: Props): ReactNode {
  const loaded = useRelay(user);
  if (!loaded) return null;
  const { relay } = loaded;
  return (
    <div className="alone stack tight">
      <p className="soft">
        {relay
          ? 'It takes two. Send someone your link, and you are connected when they open it.'
          : 'It takes two. Add a second user to this browser, and switch between them as you talk. Or invite someone on another device.'}
      </p>
      <Button tone="primary" onClick={() => onOpen(relay ? 'invite' : 'user')}>
        Add someone to talk to
      </Button>
      <SampleButton />
      {relay && (
        <Button tone="quiet" onClick={() => onOpen('user')}>
          Make a second user here
        </Button>
      )}
    </div>
  );
}
