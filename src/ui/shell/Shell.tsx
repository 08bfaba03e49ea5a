import { useEffect, useState, type ReactNode } from 'react';
import type { Conversation, Identity } from '../../server/app/vocabulary.ts';
import { DeleteContext } from '../chat/tidying/DeleteContext.ts';
import { DeleteChatDialog } from '../chat/tidying/screens.ts';
import { useCalendar } from '../kit/browser/useCalendar.ts';
import { onDemand } from '../kit/controls/onDemand.tsx';
import { AddUserDialog } from '../people/users/AddUserDialog.tsx';
import { useConversations } from '../session/chat/useConversations.ts';
import { useUnmarking } from '../session/chat/useUnmarking.ts';
import { usePushed } from '../session/relay/usePushed.ts';
import { useSync } from '../session/relay/useSync.ts';
import { useForgetting } from '../session/settings/useForgetting.ts';
import { signAddress, useRoute, type Route } from '../session/tab/route.ts';
import { AuditProvider } from '../settings/AuditProvider.tsx';
import { NoChat } from '../welcome/NoChat.tsx';
import { VerifyPage } from './gateScreens.ts';
import type { ShellDialog } from './MainMenu.tsx';
import {
  ApprovalsPage,
  CertificatesPage,
  ContactCertificate,
  ContactPage,
  GroupPage,
  InviteDialog,
  NewGroupDialog,
  OpenedLinkDialog,
  ServerView,
  SettingsPage,
  ShortcutsDialog,
} from './screens.ts';
import { Sidebar } from './Sidebar.tsx';
import { Sound } from './Sound.tsx';
import { useAlerts } from './useAlerts.ts';
import { useShortcuts } from './useShortcuts.ts';
import '../kit/browser/ignoreStrayDrops.ts';
import './shell.css';

const ChatView = onDemand(async () => (await import('../chat/pane/ChatView.tsx')).ChatView);

// The list of chats does not wait for it.
ChatView.preload();

export function Shell({ me }: { me: Identity }): ReactNode {
  const conversations = useConversations(me.id);
  const route = useRoute();
  const pane = paneFor(route, me, conversations ?? []);
  const [dialog, setDialog] = useState<ShellDialog>();
  const close = (): void => setDialog(undefined);
  const [deleting, setDeleting] = useState<string>();
  const doomed = conversations?.find(({ chat }) => chat.id === deleting);
  useSync();
  usePushed();
  useEffect(() => {
    if ('peer' in route) signAddress(me.id);
  });
  useAlerts(me, conversations);
  useShortcuts(conversations?.filter(({ archived, deleted }) => !archived && !deleted) ?? [], () =>
    setDialog('shortcuts'),
  );
  useForgetting();
  useCalendar();
  useUnmarking(me, conversations?.find(({ to }) => route.view === 'chat' && to.id === route.peer)?.chat.id);

  return (
    <main className="shell" data-showing={pane ? 'pane' : 'list'}>
      <h1 className="visually-hidden">Countersign</h1>
      <Sound me={me} />
      <DeleteContext value={setDeleting}>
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
      </DeleteContext>
      {doomed && (
        <DeleteChatDialog key={me.id} me={me} conversation={doomed} onClose={() => setDeleting(undefined)} />
      )}
      {dialog === 'user' && <AddUserDialog onClose={close} />}
      {dialog === 'invite' && <InviteDialog me={me} onClose={close} />}
      {dialog === 'group' && <NewGroupDialog me={me} onClose={close} />}
      {route.view === 'link' && <OpenedLinkDialog me={me} />}
      {dialog === 'shortcuts' && <ShortcutsDialog onClose={close} />}
    </main>
  );
}

function paneFor(route: Route, me: Identity, conversations: Conversation[]): ReactNode {
  const conversation = 'peer' in route ? conversations.find(({ to }) => to.id === route.peer) : undefined;
  switch (route.view) {
    case 'chat':
      return (
        conversation && (
          <ChatView
            key={conversation.view.spans[0]?.first}
            me={me}
            conversation={conversation}
            position={route.position}
          />
        )
      );
    case 'contact':
      if (conversation?.group)
        return <GroupPage me={me} conversation={conversation} group={conversation.group} />;
      return (
        conversation?.contact && (
          <ContactPage
            me={me}
            contact={conversation.contact}
            certificate={<ContactCertificate me={me} contact={conversation.contact} />}
          />
        )
      );
    case 'approvals':
      return <ApprovalsPage key={me.id} me={me} conversations={conversations} tab={route.tab} />;
    case 'server':
      return <ServerView tab={route.tab} />;
    case 'settings':
    case 'devices':
    case 'link':
      return <SettingsPage key={me.id} me={me} />;
    case 'certificates':
      return <CertificatesPage key={me.id} me={me} />;
    case 'verify':
      return <VerifyPage me={me} />;
    case 'home':
    case 'invite':
    case 'push':
      return undefined;
  }
}
