import { BellOff, Pin, Stamp } from 'lucide-react';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import type { Conversation, Identity } from '../../../server/app/vocabulary.ts';
import { describeForward } from '../../content/message/ForwardMark.tsx';
import { GistLine } from '../../content/message/GistLine.tsx';
import { Speaker } from '../../content/message/Speaker.tsx';
import { rescueFocus } from '../../kit/browser/focus.ts';
import { CautionMark } from '../../kit/controls/CautionMark.tsx';
import { Problem } from '../../kit/controls/Notice.tsx';
import { UnreadCount } from '../../kit/controls/UnreadCount.tsx';
import { briefTime } from '../../kit/format/time.ts';
import { ConversationAvatar, ConversationName } from '../../people/names/ConversationName.tsx';
import { unreadIn } from '../../session/chat/unreadIn.ts';
import { usePreview } from '../../session/chat/usePreview.ts';
import { hrefOf, useRoute } from '../../session/tab/route.ts';
import { MentionMark } from './MentionMark.tsx';
import { RowMenu } from '../tidying/screens.ts';
import { useRowMenu } from './useRowMenu.ts';
import '../../kit/controls/field.css';
import './rowLink.css';
import './conversations.css';

const FILTERS = ['Unread', 'Groups'] as const;
type Filter = (typeof FILTERS)[number];

export function ConversationList({
  me,
  conversations,
}: {
  me: Identity;
  conversations: Conversation[];
}): ReactNode {
  const route = useRoute();
  const [filter, setFilter] = useState<Filter>();
  const [showsArchive, setShowsArchive] = useState(false);
  const [problem, setProblem] = useState<string>();
  const list = useRef<HTMLElement>(null);
  const isOpen = ({ to }: Conversation): boolean => route.view === 'chat' && route.peer === to.id;
  const fits = (each: Conversation): boolean =>
    filter === 'Groups' ? !!each.group : !filter || isOpen(each) || isUnread(me, each);
  const shown = conversations.filter((each) => (!each.deleted || isOpen(each)) && fits(each));
  const [current, archive] = [shown.filter((each) => !each.archived), shown.filter((each) => each.archived)];
  const rows = (some: Conversation[]): ReactNode => (
    <ul>
      {some.map((each) => (
        <ConversationRow
          key={each.to.id}
          me={me}
          conversation={each}
          open={isOpen(each)}
          onProblem={setProblem}
        />
      ))}
    </ul>
  );

  // The row that had the focus may have left.
  const count = useRef<[number, number]>([0, 0]);
  useEffect(() => {
    if (current.length < count.current[0] || archive.length < count.current[1]) rescueFocus(list.current);
    count.current = [current.length, archive.length];
  }, [current.length, archive.length]);

  return (
    <>
      {conversations.some(({ chat }) => chat.length > 0) && (
        <div className="list-filters">
          {FILTERS.map((each) => (
            <button
              key={each}
              type="button"
              aria-pressed={each === filter}
              onClick={() => setFilter(each === filter ? undefined : each)}
            >
              {each}
            </button>
          ))}
          <a
            href={hrefOf({ view: 'approvals', tab: 'me' })}
            aria-current={route.view === 'approvals' ? 'page' : undefined}
          >
            <Stamp aria-hidden />
            Approvals
          </a>
        </div>
      )}
      <Problem onDismiss={() => setProblem(undefined)}>{problem}</Problem>
      <nav ref={list} className="conversations" aria-label="Conversations" tabIndex={-1}>
        {rows(current)}
        {filter && shown.length === 0 && (
          <p className="soft" role="status">
            {filter === 'Groups' ? 'No groups' : 'Nothing unread'}
          </p>
        )}
        {archive.length > 0 && (
          <details
            className="disclosure"
            open={showsArchive}
            onToggle={({ currentTarget }) => setShowsArchive(currentTarget.open)}
          >
            <summary>
              Archived ({archive.length}){' '}
              {!showsArchive &&
                archive.map(
                  (each) => each.group && <MentionMark key={each.to.id} me={me} conversation={each} />,
                )}
            </summary>
            {showsArchive && rows(archive)}
          </details>
        )}
      </nav>
    </>
  );
}

function isUnread(me: Identity, { chat }: Conversation): boolean {
  return !!chat.unread[me.id] || !!me.markedUnread?.includes(chat.id);
}

interface RowProps {
  me: Identity;
  conversation: Conversation;
  open: boolean;
  onProblem: (problem: string) => void;
}

function ConversationRow({ me, conversation, open, onProblem }: RowProps): ReactNode {
  const { to, chat, pinned } = conversation;
  const [at, opensMenu, closeMenu] = useRowMenu();
  const unread = unreadIn([conversation], me.id);
  const preview = usePreview(me, conversation, open);
  return (
    <li>
      <a
        className="row-link conversation"
        href={hrefOf({ view: 'chat', peer: to.id })}
        title={preview?.answer ? 'Signed answer' : describeForward(preview?.forward)}
        aria-current={open ? 'page' : undefined}
        {...opensMenu}
      >
        <ConversationAvatar me={me} conversation={conversation} />
        <strong className="conversation-name truncate">
          <ConversationName me={me} conversation={conversation} />
        </strong>
        <span className="conversation-preview soft">
          {preview?.prefix && <Speaker name={preview.prefix} draft={preview.draft} />}
          {preview?.waits && <Speaker name="For approval" draft />}
          {preview?.blocked ? <CautionMark>Blocked</CautionMark> : preview && <GistLine {...preview} />}
        </span>
        {preview?.time && <time dateTime={preview.time}>{briefTime(preview.time)}</time>}
        <span className="conversation-marks">
          {me.muted.includes(chat.id) && <BellOff role="img" aria-hidden={false} aria-label="Muted" />}
          {conversation.group && <MentionMark me={me} conversation={conversation} />}
          {pinned && <Pin role="img" aria-hidden={false} aria-label="Pinned" />}
          <UnreadCount count={unread} />
          {!unread && isUnread(me, conversation) && (
            <span className="unread-count" role="img" aria-label="Marked as unread" />
          )}
        </span>
      </a>
      {at && <RowMenu {...{ me, conversation, at, onProblem }} onClose={closeMenu} />}
    </li>
  );
}
