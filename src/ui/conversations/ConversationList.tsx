import './conversations.css';
import type { ReactNode } from 'react';
import type { Party } from '../../messages/statement.ts';
import type { Conversation } from '../../server/conversations.ts';
import { hrefOf, useRoute } from '../app/route.ts';
import { briefTime } from '../controls/time.ts';
import { Avatar } from '../users/Avatar.tsx';
import { Name } from '../users/Name.tsx';
import { UnreadCount } from './UnreadCount.tsx';
import { usePreview } from './usePreview.ts';

export function ConversationList({
  me,
  conversations,
}: {
  me: Party;
  conversations: Conversation[];
}): ReactNode {
  return (
    <nav aria-label="Conversations">
      <ul>
        {conversations.map((conversation) => (
          <ConversationRow key={`${me.id} ${conversation.peer.id}`} me={me} conversation={conversation} />
        ))}
      </ul>
    </nav>
  );
}

function ConversationRow({ me, conversation }: { me: Party; conversation: Conversation }): ReactNode {
  const { peer, chat } = conversation;
  const route = useRoute();
  const open = route.view === 'chat' && route.peer === peer.id;
  const preview = usePreview(me.id, conversation, open);
  return (
    <li>
      <a
        className="conversation"
        href={hrefOf({ view: 'chat', peer: peer.id })}
        aria-current={open ? 'page' : undefined}
      >
        <Avatar id={peer.id} name={peer.name} />
        <strong className="conversation-name truncate">
          <Name user={peer} />
        </strong>
        <span className="conversation-preview soft">
          {preview?.prefix && <span data-prefix={preview.prefix}>{preview.prefix}: </span>}
          <bdi className="truncate">{preview?.text}</bdi>
        </span>
        {preview?.time && <time dateTime={preview.time}>{briefTime(preview.time)}</time>}
        <UnreadCount count={chat.unread[me.id]?.count ?? 0} />
      </a>
    </li>
  );
}
