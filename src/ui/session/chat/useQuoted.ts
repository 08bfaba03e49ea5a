import type { View } from '../../../core/reading/groups.ts';
import { findMessage } from '../../../core/reading/timeline.ts';
import type { Core } from '../../../core/stored/Core.ts';
import type { Spoken } from '../../../rules/history.ts';
import { useLive } from '../live/useLive.ts';
import { versionNeverCame } from './absence.ts';
import { useChat } from './ChatContext.ts';
import { disputedPart } from './disputedPart.ts';

/** Empty if the user does not have the message. */
export interface Quoted {
  version?: Spoken;
  position?: number;
  remark?: 'withdrawn' | 'earlier version';
  disputed?: boolean;
  lacking?: boolean;
}

/** The very version that was answered, read from the store: a reply carries no copy that could misquote it. */
export function useQuoted(id: string): Quoted | undefined {
  const { conversation } = useChat();
  return useLive(
    id,
    (core) => readQuoted(core, conversation.view, id),
    ({ chats, media, users }) => users ?? chats?.includes(conversation.chat.id) ?? media,
  );
}

export async function readQuoted(core: Core, view: View, id: string): Promise<Quoted> {
  const { thread, position } = (await findMessage(core, view, id)) ?? {};
  const version = thread?.versions.find((each) => each.id === id);
  if (!thread || !version) return {};
  const earlier = version === thread.latest ? undefined : 'earlier version';
  return {
    version,
    position,
    remark: thread.withdrawn ? 'withdrawn' : earlier,
    disputed: !!disputedPart(thread),
    lacking: await versionNeverCame(core, version),
  };
}
