import type { ReactNode } from 'react';
import { counted } from '../../kit/format/counted.ts';
import { Avatar } from '../../people/names/Avatar.tsx';
import { Confirmation } from '../../people/names/Confirmation.tsx';
import { ConversationAvatar, ConversationName } from '../../people/names/ConversationName.tsx';
import { Name } from '../../people/names/Name.tsx';
import { useChat, type ChatScope } from '../../session/chat/ChatContext.ts';
import { hrefOf } from '../../session/tab/route.ts';

export function ChatTitle(): ReactNode {
  const scope = useChat();
  const { me, conversation } = scope;
  const peer = conversation.to.id;
  return (
    <a className="chat-face" href={hrefOf(peer === me.id ? { view: 'settings' } : { view: 'contact', peer })}>
      <ConversationAvatar me={me} conversation={conversation} size="small" />
      <div className="pane-title">
        <h2 className="chat-title truncate">
          <ConversationName me={me} conversation={conversation} />
        </h2>
        <span className="soft truncate">{subtitle(scope)}</span>
      </div>
    </a>
  );
}

function subtitle({ me, conversation: { contact, group, relation } }: ChatScope): ReactNode {
  if (!contact) return counted(group?.members.length ?? 0, 'member');
  if (contact.id === me.id) return 'Signed, and sent to nobody';
  return relation === 'blocked' ? 'Blocked' : <Confirmation me={me} user={contact.id} />;
}

/** In the side-by-side view, a pane is named after whose side it is. */
export function SideTitle(): ReactNode {
  const { me, route } = useChat();
  return (
    <div className="chat-face">
      <Avatar id={me.id} name={me.name} size="small" />
      <div className="pane-title">
        <h2 className="chat-title truncate">
          <Name user={me} />
          ’s side
        </h2>
        <span className="soft truncate">
          writing to <Name user={route.to} />
        </span>
      </div>
    </div>
  );
}
