import { ShieldCheck, UserPlus } from 'lucide-react';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import type { Conversation, Identity } from '../../server/app/vocabulary.ts';
import { ConversationList } from '../chat/list/ConversationList.tsx';
import { SearchBox } from '../chat/list/SearchBox.tsx';
import { rescueFocus } from '../kit/browser/focus.ts';
import { useBack } from '../kit/browser/useBack.ts';
import { Button, IconButton } from '../kit/controls/Button.tsx';
import { Logo } from '../kit/controls/Logo.tsx';
import { Notice } from '../kit/controls/Notice.tsx';
import { onDemandExtra } from '../kit/controls/onDemand.tsx';
import { ConnectionState } from '../people/relay/ConnectionState.tsx';
import { UserSwitcher } from '../people/users/UserSwitcher.tsx';
import { hrefOf, useRoute } from '../session/tab/route.ts';
import { BackupReminder } from '../settings/backup/BackupReminder.tsx';
import { MainMenu, type ShellDialog } from './MainMenu.tsx';
import { SearchResults } from './screens.ts';
import { StandingNotices } from './StandingNotices.tsx';

const Alone = onDemandExtra(async () => (await import('../welcome/Alone.tsx')).Alone);

interface Props {
  me: Identity;
  conversations: Conversation[] | undefined;
  /** The address names a chat that this user does not have. */
  astray: boolean;
  onOpen: (dialog: ShellDialog) => void;
}

export function Sidebar({ me, conversations, astray, onOpen }: Props): ReactNode {
  const { view } = useRoute();
  const [query, setQuery] = useState<string>();
  const [filtered, setFiltered] = useState(false);
  const list = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (view === 'home') rescueFocus(list.current);
  }, [view]);
  // In a narrow window a result covers the search, and Back leads to it again.
  useBack(query !== undefined && (view === 'home' || !matchMedia('(width < 45rem)').matches), () =>
    setQuery(undefined),
  );

  return (
    <div className="sidebar">
      <div className="sidebar-head">
        <Logo size={28} />
        <span className="wordmark" aria-hidden>
          Countersign
        </span>
        <IconButton icon={UserPlus} label="Add user" onClick={() => onOpen('user')} />
        <MainMenu onOpen={onOpen} />
      </div>
      <div className="sidebar-tools">
        <SearchBox query={query} staysOpen={filtered} onChange={setQuery} />
        <Button onClick={() => onOpen('invite')}>Invite</Button>
      </div>
      <StandingNotices me={me} />
      {astray && (
        <div className="sidebar-notice">
          <Notice tone="info">That link leads to a chat which this user does not have.</Notice>
        </div>
      )}
      <div ref={list} className="sidebar-list" tabIndex={-1}>
        {query === undefined ? (
          <ConversationList key={me.id} me={me} conversations={conversations ?? []} />
        ) : (
          <SearchResults me={me} conversations={conversations ?? []} query={query} onFiltered={setFiltered} />
        )}
        {query === undefined && conversations?.length === 1 && <Alone user={me.id} onOpen={onOpen} />}
      </div>
      {conversations?.some(({ chat }) => chat.length > 0) && <BackupReminder />}
      <ConnectionState me={me} />
      <div className="sidebar-foot">
        <UserSwitcher me={me} />
        <a
          className="button quiet sidebar-link"
          href={hrefOf({ view: 'server', tab: 'messages' })}
          aria-current={view === 'server' ? 'page' : undefined}
        >
          <ShieldCheck aria-hidden />
          Server
        </a>
      </div>
    </div>
  );
}
