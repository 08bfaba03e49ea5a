import type { ForwardCheck } from '../../../rules/forward/Forwarded.ts';
import type { Spoken } from '../../../rules/history.ts';
import { Messages } from '../../../server/app/Messages.ts';
import type { Absence } from '../../../server/app/vocabulary.ts';
import { useLive } from '../live/useLive.ts';
import { useChat } from './ChatContext.ts';
import { disputedPart } from './disputedPart.ts';

/** Empty if the user does not have the message. */
export interface Quoted {
  version?: Spoken;
  position?: number;
  remark?: 'withdrawn' | 'earlier version';
  disputed?: boolean;
  absence?: Absence | undefined;
  forward?: ForwardCheck | undefined;
}

/** The very version that was answered, read from the store: a reply carries no copy that could misquote it. */
export function useQuoted(id: string): Quoted | undefined {
  const { conversation } = useChat();
  return useLive(
    id,
    (server) => readQuoted(new Messages(server, conversation.view), id),
    ({ chats, entries, media, users }, last) =>
      users || media || chats.includes(conversation.chat.id) || (!!last?.absence && entries.length > 0),
  );
}

export async function readQuoted(messages: Messages, id: string): Promise<Quoted> {
  const { thread, position, forward } = (await messages.find(id)) ?? {};
  const version = thread?.versions.find((each) => each.id === id);
  if (!thread || !version) return {};
  const earlier = version === thread.latest ? undefined : 'earlier version';
  return {
    version,
    position,
    forward,
    remark: thread.withdrawn ? 'withdrawn' : earlier,
    disputed: !!disputedPart(thread),
    absence: await messages.absenceOf(version),
  };
}
