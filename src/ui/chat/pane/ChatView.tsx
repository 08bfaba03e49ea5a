import { Columns2 } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Conversation, Identity } from '../../../server/app/vocabulary.ts';
import { Preference, usePreference } from '../../kit/browser/preferences.ts';
import { useMediaQuery } from '../../kit/browser/useMediaQuery.ts';
import { IconButton } from '../../kit/controls/Button.tsx';
import { useConversations } from '../../session/chat/useConversations.ts';
import { ChatPane } from './ChatPane.tsx';

const sideBySide = new Preference('side-by-side', 'tab');

const viewport = window.visualViewport;
if (viewport)
  viewport.onresize = () =>
    import('../../kit/browser/fitAboveKeyboard.ts').then(
      ({ fitAboveKeyboard }) => fitAboveKeyboard(viewport),
      () => undefined,
    );

interface Props {
  me: Identity;
  conversation: Conversation;
  position?: number;
}

/** The current user's end of a chat and, on a wide screen, the other end beside it. */
export function ChatView({ me, conversation, position }: Props): ReactNode {
  const { contact, to } = conversation;
  const other =
    useMediaQuery('(width >= 64rem)') && contact?.local && contact.id !== me.id ? contact : undefined;
  const both = usePreference(sideBySide) !== undefined && !!other;
  const toggle = other && (
    <IconButton
      icon={Columns2}
      label="Side by side"
      aria-pressed={both}
      onClick={() => sideBySide.set(both ? undefined : 'on')}
    />
  );
  return (
    <>
      <ChatPane
        key={`${me.id} ${to.id}`}
        me={me}
        conversation={conversation}
        position={position}
        role={both ? 'first' : 'only'}
        actions={toggle}
      />
      {both && <OtherEnd key={`other ${to.id} ${me.id}`} me={other} peer={me.id} />}
    </>
  );
}

/** From their own list, since either of the two may have deleted what the other still has. */
function OtherEnd({ me, peer }: { me: Identity; peer: string }): ReactNode {
  const conversation = useConversations(me.id)?.find(({ to }) => to.id === peer);
  return conversation && <ChatPane me={me} conversation={conversation} role="second" />;
}
