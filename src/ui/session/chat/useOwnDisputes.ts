import { readOwnDisputes } from '../../../core/writing/disputes.ts';
import { useLive } from '../live/useLive.ts';
import { useChat } from './ChatContext.ts';

/** For each of the user's devices, the id of the last statement in the open chat that they have disowned. */
export function useOwnDisputes(): string[] {
  const { route, conversation } = useChat();
  const { id } = conversation.chat;
  const entries = useLive(
    id,
    (core) => readOwnDisputes(core, route),
    ({ users, chats }) => users ?? chats?.includes(id),
  );
  return entries?.flatMap(({ verified }) => verified?.id ?? []) ?? [];
}
