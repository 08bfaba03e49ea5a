import { Check, ChevronsUpDown, QrCode } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Identity } from '../../../server/app/vocabulary.ts';
import { Menu, MenuItem } from '../../kit/controls/Menu.tsx';
import { onDemand } from '../../kit/controls/onDemand.tsx';
import { UnreadCount } from '../../kit/controls/UnreadCount.tsx';
import { unreadIn } from '../../session/chat/unreadIn.ts';
import { useConversations } from '../../session/chat/useConversations.ts';
import { switchUser } from '../../session/people/currentUser.ts';
import { useUsers } from '../../session/people/users.ts';
import { navigate, useRoute } from '../../session/tab/route.ts';
import { Avatar } from '../names/Avatar.tsx';
import { Name } from '../names/Name.tsx';
import './switcher.css';

const OwnCodeDialog = onDemand(async () => (await import('../keys/OwnCodeDialog.tsx')).OwnCodeDialog);

export function UserSwitcher({ me }: { me: Identity }): ReactNode {
  const { local } = useUsers();
  const route = useRoute();
  const [showing, setShowing] = useState(false);

  function choose(id: string): void {
    switchUser(id);
    if (!('peer' in route) || id === me.id) return;
    // Becoming the other end of the open chat keeps that chat open.
    navigate(route.peer === id ? { view: 'chat', peer: me.id } : { view: 'home' }, { replace: true });
  }

  const face = (
    <>
      <Avatar id={me.id} name={me.name} size="small" />
      <span className="switcher-text">
        <strong className="truncate">
          <Name user={me} />
        </strong>{' '}
        <span className="soft truncate">Switch user</span>
      </span>
      <ChevronsUpDown aria-hidden />
    </>
  );

  return (
    <>
      <Menu label="Users" button={{ className: 'switcher', children: face }}>
        {local.map((user) => (
          <MenuItem
            key={user.id}
            role="menuitemradio"
            aria-checked={user.id === me.id}
            onClick={() => choose(user.id)}
          >
            <Avatar id={user.id} name={user.name} size="small" />
            <span className="truncate switcher-name">
              <Name user={user} show="own" />
            </span>
            {user.id === me.id ? <Check aria-hidden /> : <Waiting user={user.id} />}
          </MenuItem>
        ))}
        <MenuItem icon={QrCode} onClick={() => setShowing(true)}>
          My code and fingerprint
        </MenuItem>
      </Menu>
      {showing && <OwnCodeDialog me={me} onClose={() => setShowing(false)} />}
    </>
  );
}

function Waiting({ user }: { user: string }): ReactNode {
  const conversations = useConversations(user) ?? [];
  return <UnreadCount count={unreadIn(conversations, user)} />;
}
