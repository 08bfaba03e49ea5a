import { BellOff } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Conversation, Identity } from '../../../server/app/vocabulary.ts';
import { describeForward } from '../../content/message/ForwardMark.tsx';
import { GistLine } from '../../content/message/GistLine.tsx';
import { Speaker } from '../../content/message/Speaker.tsx';
import { UnreadCount } from '../../kit/controls/UnreadCount.tsx';
import { briefTime } from '../../kit/format/time.ts';
import { ConversationAvatar, ConversationName } from '../../people/names/ConversationName.tsx';
import { unreadIn } from '../../session/chat/unreadIn.ts';
import { usePreview } from '../../session/chat/usePreview.ts';
import { hrefOf, useRoute } from '../../session/tab/route.ts';
import { MentionMark } from './MentionMark.tsx';
import './rowLink.css';
import './conversations.css';

export function ConversationList({
  me,
  conversations,
}: {
  me: Identity;
  conversations: Conversation[];
}): ReactNode {
  return (
    <nav aria-label="Conversations">
      <ul>
        {conversations.map((conversation) => (
          <ConversationRow key={`${me.id} ${conversation.to.id}`} me={me} conversation={conversation} />
        ))}
      </ul>
    </nav>
  );
}

function ConversationRow({ me, conversation }: { me: Identity; conversation: Conversation }): ReactNode {
  const { to, chat } = conversation;
  const route = useRoute();
  const open = route.view === 'chat' && route.peer === to.id;
  const preview = usePreview(me, conversation, open);
  return (
    <li>
      <a
        className="row-link conversation"
        href={hrefOf({ view: 'chat', peer: to.id })}
        title={describeForward(preview?.forward)}
        aria-current={open ? 'page' : undefined}
      >
        <ConversationAvatar me={me} conversation={conversation} />
        <strong className="conversation-name truncate">
          <ConversationName me={me} conversation={conversation} />
        </strong>
        <span className="conversation-preview soft">
          {preview?.prefix && <Speaker name={preview.prefix} draft={preview.draft} />}
          {preview && <GistLine {...preview} />}
        </span>
        {preview?.time && <time dateTime={preview.time}>{briefTime(preview.time)}</time>}
        <span className="conversation-marks">
          {me.muted.includes(chat.id) && <BellOff role="img" aria-hidden={false} aria-label="Muted" />}
          {conversation.group && <MentionMark me={me} conversation={conversation} />}
          <UnreadCount count={unreadIn([conversation], me.id)} />
        </span>
      </a>
    </li>
  );
}
