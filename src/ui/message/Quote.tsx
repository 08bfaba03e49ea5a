import type { ReactNode } from 'react';
import { findMessage } from '../../server/timeline.ts';
import { useLive } from '../app/useLive.ts';
import { useChat } from '../chat/ChatContext.ts';
import { oneLine } from '../conversations/summary.ts';
import { Name } from '../users/Name.tsx';

/** The very version that was answered, read from the store: a reply carries no copy that could misquote it. */
export function Quote({ id, tabIndex }: { id: string; tabIndex?: number }): ReactNode {
  const { conversation, history } = useChat();
  const found = useLive(
    id,
    async (core) => ({ entry: await findMessage(core, conversation.view, id) }),
    ({ chats, media }) => chats?.includes(conversation.chat.id) ?? media,
  );
  const { thread, position } = found?.entry ?? {};
  const version = thread?.versions.find((each) => each.id === id);
  const remark = thread?.withdrawn ? 'withdrawn' : version !== thread?.latest && 'earlier version';
  return (
    <button
      type="button"
      className="quote"
      tabIndex={tabIndex}
      disabled={!version}
      onClick={() => history.show(position)}
    >
      <span className="truncate">
        <strong>{version ? <Name user={version.statement.from} /> : 'Quote'}</strong>
        {remark && ` · ${remark}`}
      </span>{' '}
      <bdi className="truncate">{version ? oneLine(version) : found && 'A message that you do not have'}</bdi>
    </button>
  );
}
