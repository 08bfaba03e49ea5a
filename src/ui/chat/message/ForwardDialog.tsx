import { useState, type ReactNode } from 'react';
import type { Conversation } from '../../../server/app/vocabulary.ts';
import { ForwardFacts } from '../../content/message/ForwardFacts.tsx';
import { Select } from '../../kit/controls/Field.tsx';
import { FormDialog } from '../../kit/controls/FormDialog.tsx';
import { Notice } from '../../kit/controls/Notice.tsx';
import { ProblemDialog } from '../../kit/controls/ProblemDialog.tsx';
import { titleOf } from '../../people/names/ConversationName.tsx';
import { useChat } from '../../session/chat/ChatContext.ts';
import { useForwarding } from '../../session/chat/useForwarding.ts';
import { useKnownAs } from '../../session/people/useKnownAs.ts';
import { useUsers } from '../../session/people/users.ts';
import { navigate } from '../../session/tab/route.ts';

interface Props {
  ids: readonly string[];
  onClose: () => void;
  children?: ReactNode;
}

/** Shows what forwarding these messages reveals, and sends them to the chat that is chosen. */
export function ForwardDialog({ ids, onClose, children }: Props): ReactNode {
  const { me } = useChat();
  const { lookalikes } = useUsers();
  const knownAs = useKnownAs(me);
  const forwarding = useForwarding(ids);
  const [chosen, setChosen] = useState('');
  if (!forwarding) return null;
  const { ready, problem = '', chats, send } = forwarding;
  if (!ready) return <ProblemDialog title="Cannot be forwarded" problem={problem} onClose={onClose} />;

  function labelOf(chat: Conversation): string {
    const title = titleOf(chat, me);
    const alike =
      chats.some((other) => other !== chat && titleOf(other, me) === title) || lookalikes(chat.to).length > 0;
    return `${chat.group ? 'Group: ' : ''}\u2068${title}\u2069${alike ? ` ${chat.to.id.slice(0, 8)}` : ''}`;
  }

  async function forward(): Promise<void> {
    const chat = chats.find(({ to }) => to.id === chosen);
    if (!chat) throw new Error('Choose a chat to forward to.');
    await send(chat);
    navigate({ view: 'chat', peer: chat.to.id });
  }

  return (
    <FormDialog title="Forward with proof" submit="Forward" run={forward} onClose={onClose}>
      <Notice tone="caution">
        Everyone in the chat that you choose can read all of this, and prove it to others: the words in every
        version, who wrote them to whom and when, who answered, and their public keys. Those people are not
        told.
      </Notice>
      {children}
      {ready.map(({ source, original }) => (
        <div key={source} className="card">
          <ForwardFacts brief {...{ original, knownAs }} />
        </div>
      ))}
      <Select
        label="Forward to"
        value={chosen}
        options={[['', 'Choose a chat'], ...chats.map((chat) => [chat.to.id, labelOf(chat)] as const)]}
        onChange={setChosen}
      />
    </FormDialog>
  );
}
