import './shell.css';
import { useState, type ReactNode } from 'react';
import type { Conversation } from '../../server/conversations.ts';
import type { Identity } from '../../server/Directory.ts';
import { ChatView } from '../chat/ChatView.tsx';
import { useConversations } from '../conversations/useConversations.ts';
import { AddUserDialog } from '../users/AddUserDialog.tsx';
import { NoChat } from '../welcome/NoChat.tsx';
import { useRoute, type Route } from './route.ts';
import { ContactPage, ServerView, SettingsPage, VerifyPage } from './screens.ts';
import { Sidebar } from './Sidebar.tsx';

export function Shell({ me }: { me: Identity }): ReactNode {
  const conversations = useConversations(me.id);
  const pane = paneFor(useRoute(), me, conversations ?? []);
  const [adding, setAdding] = useState(false);
  return (
    <main className="shell" data-showing={pane ? 'pane' : 'list'}>
      <h1 className="visually-hidden">Countersign</h1>
      <Sidebar me={me} conversations={conversations} onAddUser={() => setAdding(true)} />
      <div className="shell-panes">
        {pane ?? (conversations && <NoChat alone={conversations.length === 0} />)}
      </div>
      {adding && <AddUserDialog onClose={() => setAdding(false)} />}
    </main>
  );
}

function paneFor(route: Route, me: Identity, conversations: Conversation[]): ReactNode {
  const peer = 'peer' in route ? conversations.find((each) => each.peer.id === route.peer)?.peer : undefined;
  switch (route.view) {
    case 'chat':
      return peer && <ChatView me={me} peer={peer} />;
    case 'contact':
      return peer && <ContactPage me={me} contact={peer} />;
    case 'server':
      return <ServerView tab={route.tab} />;
    case 'settings':
      return <SettingsPage key={me.id} me={me} />;
    case 'verify':
      return <VerifyPage me={me} />;
    case 'home':
      return undefined;
  }
}
