import type { ReactNode } from 'react';
import type { Party } from '../../messages/statement.ts';
import { Avatar } from '../users/Avatar.tsx';
import { Name } from '../users/Name.tsx';

export function ChatStart({ peer }: { peer: Party }): ReactNode {
  return (
    <div className="chat-start">
      <Avatar id={peer.id} name={peer.name} size="large" />
      <p className="soft">
        What you and <Name user={peer} /> send here is signed. Either of you can prove to others what was
        said.
      </p>
    </div>
  );
}
