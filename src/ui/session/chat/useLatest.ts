import { Messages } from '../../../server/app/Messages.ts';
import type { Conversation, TimelineItem } from '../../../server/app/vocabulary.ts';
import { useServer } from '../live/useServer.ts';

/** Reads the newest message of a chat, when asked. */
export function useLatest(): (conversation: Conversation) => Promise<TimelineItem | undefined> {
  const server = useServer();
  return ({ view, chat }) => new Messages(server, view).latest(chat);
}
