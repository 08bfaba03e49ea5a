import type { ReactNode } from 'react';
import type { Identity } from '../../server/Directory.ts';
import { hrefOf } from '../app/route.ts';
import { verification } from '../contact/verification.ts';
import { Avatar } from '../users/Avatar.tsx';
import { Fingerprint } from '../users/Fingerprint.tsx';
import { Name } from '../users/Name.tsx';

interface Props {
  me: Identity;
  peer: Identity;
}

export function ChatTitle({ me, peer }: Props): ReactNode {
  return (
    <a className="chat-face" href={hrefOf({ view: 'contact', peer: peer.id })}>
      <Avatar id={peer.id} name={peer.name} size="small" />
      <div className="pane-title">
        <h2 className="chat-title truncate">
          <Name user={peer} />
        </h2>
        <span className="soft truncate">
          {verification(me, peer) === 'verified' ? (
            'Verified contact'
          ) : (
            <Fingerprint value={peer.key?.fingerprint ?? peer.id} short />
          )}
        </span>
      </div>
    </a>
  );
}

/** In the side-by-side view, a pane is named after whose side it is. */
export function SideTitle({ me, peer }: Props): ReactNode {
  return (
    <div className="chat-face">
      <Avatar id={me.id} name={me.name} size="small" />
      <div className="pane-title">
        <h2 className="chat-title truncate">
          <Name user={me} />
          ’s side
        </h2>
        <span className="soft truncate">
          writing to <Name user={peer} />
        </span>
      </div>
    </div>
  );
}
