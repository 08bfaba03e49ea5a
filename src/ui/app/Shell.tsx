import { useEffect, useState, type ReactNode } from 'react';
import type { Conversation } from '../../core/reading/conversations.ts';
import type { Identity } from '../../core/stored/Directory.ts';
import { useAlerts } from '../alerts/useAlerts.ts';
import { AuditProvider } from '../audit/AuditProvider.tsx';
import { Typing } from '../composer/Typing.ts';
import { useConversations } from '../conversations/useConversations.ts';
import { forgetSearches } from '../jobs/runInWorker.ts';
import { useSync } from '../remote/useSync.ts';
import { useShortcuts } from '../shortcuts/useShortcuts.ts';
import { AddUserDialog } from '../users/AddUserDialog.tsx';
import { NoChat } from '../welcome/NoChat.tsx';
import { useCore } from './core.ts';
import type { ShellDialog } from './MainMenu.tsx';
import { onDemand } from './onDemand.tsx';
import { signAddress, useRoute, type Route } from './route.ts';
import {
  CertificatesPage,
  ContactPage,
  GroupPage,
  InviteDialog,
  NewGroupDialog,
  ServerView,
  SettingsPage,
  ShortcutsDialog,
  VerifyPage,
} from './screens.ts';
import { Sidebar } from './Sidebar.tsx';
import './shell.css';

const ChatView = onDemand(async () => (await import('../chat/ChatView.tsx')).ChatView);

// The list of chats does not wait for it.
ChatView.preload();

export function Shell({ me }: { me: Identity }): ReactNode {
  const core = useCore();
  const conversations = useConversations(me.id);
  const route = useRoute();
  const pane = paneFor(route, me, conversations ?? []);
  const [dialog, setDialog] = useState<ShellDialog>();
  const close = (): void => setDialog(undefined);
  useSync();
  useEffect(() => {
    if ('peer' in route) signAddress(me.id);
  });
  useAlerts(me, conversations);
  useShortcuts(conversations ?? [], () => setDialog('shortcuts'));
  // The shell goes when the data is locked.
  useEffect(
    () => () => {
      forgetSearches();
      Typing.forgetAll(core);
    },
    [core],
  );

  return (
    <main className="shell" data-showing={pane ? 'pane' : 'list'}>
      <h1 className="visually-hidden">Countersign</h1>
      <Sidebar
        me={me}
        conversations={conversations}
        astray={!!conversations && !pane && 'peer' in route}
        onOpen={setDialog}
      />
      <div className="shell-panes">
        <AuditProvider>
          {pane ?? (conversations && <NoChat alone={conversations.length === 1} />)}
        </AuditProvider>
      </div>
      {dialog === 'user' && <AddUserDialog onClose={close} />}
      {dialog === 'invite' && <InviteDialog me={me} onClose={close} />}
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
    case 'certificates':
      return <CertificatesPage key={me.id} me={me} />;
    case 'verify':
      return <VerifyPage me={me} />;
    case 'home':
    case 'invite':
      return undefined;
  }
}
