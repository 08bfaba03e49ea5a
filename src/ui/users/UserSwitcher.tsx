import { Check, ChevronsUpDown } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Party } from '../../messages/statement.ts';
import { navigate, useRoute } from '../app/route.ts';
import { Menu, MenuItem } from '../controls/Menu.tsx';
import { UnreadCount } from '../conversations/UnreadCount.tsx';
import { useConversations } from '../conversations/useConversations.ts';
import { Avatar } from './Avatar.tsx';
import { switchUser } from './currentUser.ts';
import { Name } from './Name.tsx';
import { useUsers } from './users.ts';

export function UserSwitcher({ me }: { me: Party }): ReactNode {
  const { local } = useUsers();
  const route = useRoute();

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
            <Name user={user} />
          </span>
          {user.id === me.id ? <Check aria-hidden /> : <Waiting user={user.id} />}
        </MenuItem>
      ))}
    </Menu>
  );
}

function Waiting({ user }: { user: string }): ReactNode {
  const conversations = useConversations(user) ?? [];
  return (
    <UnreadCount count={conversations.reduce((sum, { chat }) => sum + (chat.unread[user]?.count ?? 0), 0)} />
  );
}
