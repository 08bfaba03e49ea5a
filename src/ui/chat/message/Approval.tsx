import type { ReactNode } from 'react';
import { awaitedIn } from '../../../rules/awaited.ts';
import type { Entry, TransitThread } from '../../../server/app/vocabulary.ts';
import { Button } from '../../kit/controls/Button.tsx';
import { useChat } from '../../session/chat/ChatContext.ts';
import { Outcome } from './Outcome.tsx';
import { ProofButton } from './screens.ts';
import './approval.css';

/** Who has answered a request, who has not, and the user's own way to. */
export function Approval({
  entry,
  thread,
  tabIndex,
}: {
  entry: Entry;
  thread: TransitThread;
  tabIndex: number;
}): ReactNode {
  const { me, conversation, writable, openDialog } = useChat();
  const awaited = awaitedIn(thread, conversation);
  // Someone who was out of the group since may not have the newest version.
  const informed = entry.position >= (conversation.view.spans.at(-1)?.first ?? 1);
  const answerable = writable && informed && thread.content.kind !== 'absent';
  const answer = (value: 'approved' | 'declined') => (): void => openDialog(value, { ...entry, thread });

  return (
    <div className="bubble-block approval" role="group" aria-label="Approval">
      <Outcome me={me} thread={thread} awaited={awaited} />
      {answerable && awaited.waiting.some(({ id }) => id === me.id) && (
        <div className="actions">
          <Button tone="primary" tabIndex={tabIndex} onClick={answer('approved')}>
            Approve
          </Button>
          <Button tabIndex={tabIndex} onClick={answer('declined')}>
            Decline
          </Button>
        </div>
      )}
      {thread.answers.length > 0 && <ProofButton position={entry.position} tabIndex={tabIndex} />}
    </div>
  );
}
