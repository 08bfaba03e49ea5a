import { useCallback, useEffect, useMemo, useState, type ReactNode } from 'react';
import type { Conversation, Identity, ThreadedEntry } from '../../../server/app/vocabulary.ts';
import { useVisit } from '../../kit/browser/address.ts';
import { useFileDrop } from '../../kit/browser/useFileDrop.ts';
import { Notice, Problem } from '../../kit/controls/Notice.tsx';
import { Pane } from '../../kit/controls/Pane.tsx';
import { titleOf } from '../../people/names/ConversationName.tsx';
import { LookalikeWarning } from '../../people/names/LookalikeWarning.tsx';
import { ConnectionState } from '../../people/relay/ConnectionState.tsx';
import { ChatContext, type ChatScope, type MessageDialog } from '../../session/chat/ChatContext.ts';
import { useOpenChat } from '../../session/chat/useOpenChat.ts';
import { verification } from '../../session/people/verification.ts';
import { Composer } from '../composer/Composer.tsx';
import type { Picked } from '../selecting/Selecting.ts';
import { Timeline } from '../timeline/Timeline.tsx';
import { ChatMenu } from './ChatMenu.tsx';
import { ChatTitle, SideTitle } from './ChatTitle.tsx';
import { MessageDialogs } from './MessageDialogs.tsx';
import { DisputeNotices, RequestBar, SelectionBar } from './screens.ts';
import './chat.css';

interface Props {
  me: Identity;
  conversation: Conversation;
  /** The message that a link leads to. */
  position?: number;
  /** Its part in the side-by-side view. */
  role: 'only' | 'first' | 'second';
  actions?: ReactNode;
}

export function ChatPane({ me, conversation, position, role, actions }: Props): ReactNode {
  const { contact } = conversation;

  const [dialog, setDialog] = useState<{ kind: MessageDialog; entry: ThreadedEntry }>();
  const [problem, setProblem] = useState<string>();
  const [picked, setPicked] = useState<Picked>();
  const openDialog = useCallback<ChatScope['openDialog']>(
    (kind, entry) =>
      kind === 'select' ? setPicked({ entries: [entry], last: entry.order }) : setDialog({ kind, entry }),
    [],
  );
  const { scope, state, composing, closed, unaccepted } = useOpenChat(
    me,
    conversation,
    openDialog,
    setProblem,
  );
  const { history, remote } = scope;
  const drop = useFileDrop(composing.attach);

  const mayHaveDisputes = !!me.keyring?.signed.length || !!conversation.chat.forks?.length;
  const visit = useVisit();

  useEffect(() => history.show(position), [history, position, visit]);

  const timeline = useMemo(
    () => <Timeline state={state} selecting={picked && { ...picked, set: setPicked }} />,
    [state, picked],
  );
  const head = (
    <>
      {role === 'only' ? <ChatTitle /> : <SideTitle />}
      <div className="chat-actions">
        {actions}
        <ChatMenu linked={role !== 'second'} onProblem={setProblem} />
      </div>
    </>
  );

  return (
    <ChatContext value={scope}>
      <Pane
        label={role === 'only' ? `Chat with ${titleOf(conversation, me)}` : `${me.name}’s side`}
        head={picked ? <SelectionBar picked={picked.entries} onClose={() => setPicked(undefined)} /> : head}
        {...(scope.writable ? drop : {})}
      >
        <div className="chat-notices">
          {contact && contact.id !== me.id && <LookalikeWarning user={contact} />}
          {contact && verification(me, contact) === 'changed' && (
            <Notice tone="caution">This contact’s key has changed since you confirmed them.</Notice>
          )}
          {mayHaveDisputes && <DisputeNotices />}
          <Problem onDismiss={() => setProblem(undefined)}>{problem}</Problem>
        </div>
        {timeline}
        {remote && <ConnectionState me={me} troubleOnly />}
        {unaccepted ? (
          <RequestBar />
        ) : closed ? (
          <p className="chat-closed soft">{closed}</p>
        ) : (
          <Composer composing={composing} takesFocus={role !== 'second' && position === undefined} />
        )}
      </Pane>
      {dialog && <MessageDialogs {...dialog} onClose={() => setDialog(undefined)} />}
    </ChatContext>
  );
}
