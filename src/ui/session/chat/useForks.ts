import { Disputes } from '../../../server/app/Disputes.ts';
import type { TwoHistories } from '../../../server/app/vocabulary.ts';
import { useLive } from '../live/useLive.ts';
import { useChat } from './ChatContext.ts';

/** Those in the open chat. Another user of this browser may hold some from a time when this one was not in the group. */
export function useForks(): TwoHistories[] | undefined {
  const { route, conversation } = useChat();
  const { chat, view } = conversation;
  return useLive(
    chat.id,
    (server) => new Disputes(server, route).forks(view),
    ({ users, chats }) => users || chats.includes(chat.id),
  );
}
