import { sees } from '../../../core/reading/groups.ts';
import { readForks, type TwoHistories } from '../../../core/writing/disputes.ts';
import { useLive } from '../live/useLive.ts';
import { useChat } from './ChatContext.ts';

/** Those in the open chat. Another user of this browser may hold some from a time when this one was not in the group. */
export function useForks(): TwoHistories[] | undefined {
  const { chat, view } = useChat().conversation;
  return useLive(
    chat.id,
    (core) => readForks(core, chat.id),
    ({ users, chats }) => users ?? chats?.includes(chat.id),
  )?.filter(({ entries }) => entries.every(({ position }) => sees(view, position)));
}
