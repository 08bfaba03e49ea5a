import { useState } from 'react';
import { messageOf } from '../../../error.ts';
import { isMember } from '../../../messages/roster.ts';
import { Forwards } from '../../../server/app/Forwards.ts';
import type { Conversation, ReadyForward } from '../../../server/app/vocabulary.ts';
import { useLive } from '../live/useLive.ts';
import { useServer } from '../live/useServer.ts';
import { useChat } from './ChatContext.ts';
import { useConversations } from './useConversations.ts';

export interface Forwarding {
  /** Made once, so that nothing which arrives later is sent unseen. */
  ready?: ReadyForward[];
  problem?: string;
  /** The other chats that the user can write in. */
  chats: Conversation[];
  send: (chat: Conversation) => Promise<void>;
}

/** Nothing until the messages are prepared, or cannot be. */
export function useForwarding(ids: readonly string[]): Forwarding | undefined {
  const server = useServer();
  const { me, conversation } = useChat();
  const [forwards] = useState(() => new Forwards(server, conversation.view));
  const all = useConversations(me.id);
  const prepared = useLive<Pick<Forwarding, 'ready' | 'problem'>>(
    ids.join(),
    () =>
      forwards.prepare(ids).then(
        (ready) => ({ ready }),
        (error: unknown) => ({ problem: messageOf(error) }),
      ),
    () => false,
  );
  if (!prepared || !all) return undefined;
  return {
    ...prepared,
    chats: all.filter(
      ({ chat, group, contact, relation }) =>
        chat.id !== conversation.chat.id &&
        (group ? isMember(group, me.id) : !!contact?.local || relation === 'accepted'),
    ),
    send: ({ to }) => forwards.send(prepared.ready ?? [], { from: me, to }),
  };
}
