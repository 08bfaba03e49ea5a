import './shell.css';
import { lazy, Suspense, useState, type ReactNode } from 'react';
import type { Identity } from '../../server/Directory.ts';
import { ChatView } from '../chat/ChatView.tsx';
import { useConversations } from '../conversations/useConversations.ts';
import { AddUserDialog } from '../users/AddUserDialog.tsx';
import { NoChat } from '../welcome/NoChat.tsx';
import { useRoute } from './route.ts';
import { Sidebar } from './Sidebar.tsx';

const ServerView = lazy(async () => ({ default: (await import('../server/ServerView.tsx')).ServerView }));

export function Shell({ me }: { me: Identity }): ReactNode {
  const route = useRoute();
  const conversations = useConversations(me.id);
  const [adding, setAdding] = useState(false);
  const open = route.view === 'chat' ? conversations?.find(({ peer }) => peer.id === route.peer) : undefined;
  const addUser = (): void => setAdding(true);

  return (
    <main className="shell" data-showing={open || route.view === 'server' ? 'pane' : 'list'}>
      <h1 className="visually-hidden">Countersign</h1>
      <Sidebar me={me} conversations={conversations} onAddUser={addUser} />
      <div className="shell-panes">
        {route.view === 'server' ? (
          <Suspense>
            <ServerView tab={route.tab} />
          </Suspense>
        ) : open ? (
          <ChatView me={me} peer={open.peer} />
        ) : (
          conversations && <NoChat alone={conversations.length === 0} />
        )}
      </div>
      {adding && <AddUserDialog onClose={() => setAdding(false)} />}
    </main>
  );
}
