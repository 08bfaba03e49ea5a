import './chat.css';
import type { ReactNode } from 'react';
import type { Identity } from '../../server/Directory.ts';
import { Composer } from '../composer/Composer.tsx';
import { Pane } from '../controls/Pane.tsx';
import { Timeline } from '../timeline/Timeline.tsx';
import { Avatar } from '../users/Avatar.tsx';
import { Fingerprint } from '../users/Fingerprint.tsx';
import { LookalikeWarning } from '../users/LookalikeWarning.tsx';
import { Name } from '../users/Name.tsx';

interface Props {
  me: Identity;
  peer: Identity;
  /** Its part in the side-by-side view. */
  role: 'only' | 'first' | 'second';
  actions?: ReactNode;
}

export function ChatPane({ me, peer, role, actions }: Props): ReactNode {
  const face = role === 'only' ? peer : me;
  const head = (
    <>
      <Avatar id={face.id} name={face.name} size="small" />
      <div className="pane-title">
        <h2 className="chat-title truncate">
          <Name user={face} />
          {role !== 'only' && '’s side'}
        </h2>
        <span className="soft truncate">
          {role === 'only' ? (
            <Fingerprint value={peer.id} short />
          ) : (
            <>
              writing to <Name user={peer} />
            </>
          )}
        </span>
      </div>
      {actions}
    </>
  );
  return (
    <Pane label={role === 'only' ? `Chat with ${peer.name}` : `${me.name}’s side`} head={head}>
      <div className="chat-notices">
        <LookalikeWarning user={peer} />
      </div>
      <Timeline me={me} peer={peer} />
      <Composer me={me} peer={peer} takesFocus={role !== 'second'} />
    </Pane>
  );
}
