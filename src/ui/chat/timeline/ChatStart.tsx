import type { ReactNode } from 'react';
import { ConversationAvatar } from '../../people/names/ConversationName.tsx';
import { Name } from '../../people/names/Name.tsx';
import { useChat, type ChatScope } from '../../session/chat/ChatContext.ts';

export function ChatStart(): ReactNode {
  const scope = useChat();
  return (
    <div className="chat-start">
      <ConversationAvatar me={scope.me} conversation={scope.conversation} size="large" />
      <p className="soft">{introduction(scope)}</p>
    </div>
  );
}

function introduction({ me, conversation: { to, group } }: ChatScope): ReactNode {
  if (group)
    return 'What is sent here is signed, and any member can prove it to others. Your history starts when you joined.';
  if (to.id === me.id)
    return 'Notes to yourself. They are signed like any message, so you can prove what you wrote.';
  return (
    <>
      What you and <Name user={to} /> send here is signed. Either of you can prove to others what was said.
    </>
  );
}
