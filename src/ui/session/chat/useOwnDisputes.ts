import { Disputes } from '../../../server/app/Disputes.ts';
import { useLive } from '../live/useLive.ts';
import { useChat } from './ChatContext.ts';

/** For each of the user's devices, the id of the last statement in the open chat that they have disowned. */
export function useOwnDisputes(): string[] {
  const { route, conversation } = useChat();
  const { id } = conversation.chat;
  return (
    useLive(
      id,
      (server) => new Disputes(server, route).own(),
      ({ users, chats }) => users || chats.includes(id),
    ) ?? []
  );
}
