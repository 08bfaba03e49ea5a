import type { ReactNode } from 'react';
import { Avatar } from '../../people/names/Avatar.tsx';
import { Fingerprint } from '../../people/names/Fingerprint.tsx';
import { Name } from '../../people/names/Name.tsx';
import { useChat } from '../../session/chat/ChatContext.ts';
import { useUsers } from '../../session/people/users.ts';

/** Whose key is about to sign. A browser may have several users, and show two side by side. */
export function Signer(): ReactNode {
  const { me } = useChat();
  const hasNamesake = useUsers().lookalikes(me, me.nicknames).length > 0;
  return (
    <div className="asker">
      <Avatar id={me.id} name={me.name} />
      <div>
        <p>
          You sign as{' '}
          <strong>
            <Name user={me} />
          </strong>
        </p>
        {me.key && hasNamesake && (
          <p className="soft">
            Key <Fingerprint value={me.key.fingerprint} short />
          </p>
        )}
      </div>
    </div>
  );
}
