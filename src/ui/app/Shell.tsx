import './shell.css';
import { useEffect, useState, type ReactNode } from 'react';
import type { Conversation } from '../../server/conversations.ts';
import type { Identity } from '../../server/Directory.ts';
import { useAlerts } from '../alerts/useAlerts.ts';
import { ChatView } from '../chat/ChatView.tsx';
import { useConversations } from '../conversations/useConversations.ts';
import { forgetSearches } from '../jobs/runInWorker.ts';
import { useShortcuts } from '../shortcuts/useShortcuts.ts';
import { AddUserDialog } from '../users/AddUserDialog.tsx';
import { NoChat } from '../welcome/NoChat.tsx';
import type { ShellDialog } from './MainMenu.tsx';
import { useRoute, type Route } from './route.ts';
import {
  ContactPage,
  GroupPage,
  NewGroupDialog,
  ServerView,
  SettingsPage,
  ShortcutsDialog,
  VerifyPage,
} from './screens.ts';
import { Sidebar } from './Sidebar.tsx';

export function Shell({ me }: { me: Identity }): ReactNode {
  const conversations = useConversations(me.id);
  const pane = paneFor(useRoute(), me, conversations ?? []);
  const [dialog, setDialog] = useState<ShellDialog>();
  const close = (): void => setDialog(undefined);
  useAlerts(me, conversations);
  useShortcuts(conversations ?? [], () => setDialog('shortcuts'));
  // The shell goes when the data is locked.
  useEffect(() => forgetSearches, []);

  return (
    <main className="shell" data-showing={pane ? 'pane' : 'list'}>
      <h1 className="visually-hidden">Countersign</h1>
      <Sidebar me={me} conversations={conversations} onOpen={setDialog} />
      <div className="shell-panes">
        {pane ?? (conversations && <NoChat alone={conversations.length === 1} />)}
      </div>
      {dialog === 'user' && <AddUserDialog onClose={close} />}
      {dialog === 'group' && <NewGroupDialog me={me} onClose={close} />}
      {dialog === 'shortcuts' && <ShortcutsDialog onClose={close} />}
    </main>
  );
}

function paneFor(route: Route, me: Identity, conversations: Conversation[]): ReactNode {
  const conversation = 'peer' in route ? conversations.find(({ to }) => to.id === route.peer) : undefined;
  switch (route.view) {
    case 'chat':
      return conversation && <ChatView me={me} conversation={conversation} position={route.position} />;
    case 'contact':
      if (conversation?.group)
        return <GroupPage me={me} conversation={conversation} group={conversation.group} />;
      return conversation?.contact && <ContactPage me={me} contact={conversation.contact} />;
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
