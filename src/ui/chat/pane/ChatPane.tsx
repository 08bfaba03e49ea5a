import { useEffect, useMemo, useState, type ReactNode } from 'react';
import type { Conversation } from '../../../core/reading/conversations.ts';
import type { ThreadedEntry } from '../../../core/reading/timeline.ts';
import type { Identity } from '../../../core/stored/Directory.ts';
import { deliver } from '../../../core/writing/sending.ts';
import { messageOf } from '../../../error.ts';
import { isMember } from '../../../messages/roster.ts';
import { useVisit } from '../../kit/browser/address.ts';
import { useFileDrop } from '../../kit/browser/useFileDrop.ts';
import { Notice, Problem } from '../../kit/controls/Notice.tsx';
import { Pane } from '../../kit/controls/Pane.tsx';
import { titleOf } from '../../people/names/ConversationName.tsx';
import { LookalikeWarning } from '../../people/names/LookalikeWarning.tsx';
import { ConnectionState } from '../../people/relay/ConnectionState.tsx';
import { ChatContext, type ChatScope, type MessageDialog } from '../../session/chat/ChatContext.ts';
import { History } from '../../session/chat/History.ts';
import { useComposing } from '../../session/drafts/useComposing.ts';
import { useCore } from '../../session/live/core.ts';
import { useModel } from '../../session/live/Model.ts';
import { useUsers } from '../../session/people/users.ts';
import { verification } from '../../session/people/verification.ts';
import { player } from '../../session/tab/player.ts';
import { Composer } from '../composer/Composer.tsx';
import { Timeline } from '../timeline/Timeline.tsx';
import { ChatMenu } from './ChatMenu.tsx';
import { ChatTitle, SideTitle } from './ChatTitle.tsx';
import { MessageDialogs } from './MessageDialogs.tsx';
import { RequestBar } from './RequestBar.tsx';
import { DisputeNotices } from './screens.ts';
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
  const core = useCore();
  const { contact, to } = conversation;
  const route = useMemo(() => ({ from: me, to }), [me, to]);
  const [history, state] = useModel(() => new History(core, route));
  const composing = useComposing(route);
  const [dialog, setDialog] = useState<{ kind: MessageDialog; entry: ThreadedEntry }>();
  const [problem, setProblem] = useState<string>();
  const drop = useFileDrop(composing.attach);
  const { local } = useUsers();
  const remote = (conversation.group?.members ?? [to]).some(
    ({ id }) => !local.some((user) => user.id === id),
  );
  const closed = whyClosed(me, conversation, remote);
  const unaccepted = !!conversation.relation && conversation.relation !== 'accepted';
  const mayHaveDisputes = !!me.keyring?.signed.length || !!conversation.chat.forks?.length;
  const visit = useVisit();

  useEffect(() => history.show(position), [history, position, visit]);
  // Its controls go with the chat, so a note must not play on.
  useEffect(() => () => player.stop(), []);

  const { typing } = composing;
  const writable = !closed && !unaccepted;
  // Every bubble reads it, so it must not change with each key that is typed.
  const scope = useMemo(
    (): ChatScope => ({
      me,
      conversation,
      route,
      history,
      typing,
      remote,
      writable,
      post(payload) {
        setProblem(undefined);
        deliver(core, route, () => payload).catch((error: unknown) =>
          setProblem(`Not sent. ${messageOf(error)}`),
        );
      },
      openDialog: (kind, entry) => setDialog({ kind, entry }),
    }),
    [core, me, conversation, route, history, typing, remote, writable],
  );
  const timeline = useMemo(() => <Timeline state={state} />, [state]);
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
        head={head}
        {...(scope.writable ? drop : {})}
      >
        <div className="chat-notices">
          {contact && contact.id !== me.id && <LookalikeWarning user={contact} />}
          {contact && verification(me, contact) === 'changed' && (
            <Notice tone="caution">This contact’s key has changed since you verified it.</Notice>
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

function whyClosed(
  me: Identity,
  { contact, group, relation }: Conversation,
  remote: boolean,
): string | undefined {
  if (me.keyring && !me.key) return 'Your key is revoked, so you can read this chat but not write in it.';
  if (group && !isMember(group, me.id))
    return 'You are no longer in this group. You can still read and export what you received.';
  if (remote && me.moved !== undefined) return 'You have moved to another device. Write from there.';
  return contact?.local === false && !relation
    ? 'This user is no longer in this browser. You can still read and export the chat.'
    : undefined;
}
