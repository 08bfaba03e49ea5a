import type { ReactNode } from 'react';
import { awaitedIn } from '../../../rules/awaited.ts';
import type { Entry, TransitThread } from '../../../server/app/vocabulary.ts';
import { ExportLabel } from '../../evidence/export/ExportLabel.tsx';
import { LeftOutNotice } from '../../evidence/export/LeftOutNotice.tsx';
import { Button } from '../../kit/controls/Button.tsx';
import { JobStatus } from '../../kit/controls/JobStatus.tsx';
import { useChat } from '../../session/chat/ChatContext.ts';
import { useSaving } from '../../session/evidence/useSaving.ts';
import { Outcome } from './Outcome.tsx';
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
  const { job, leftOut, save } = useSaving();
  const awaited = awaitedIn(thread, conversation);
  // Someone who was out of the group since may not have the newest version.
  const informed = entry.position >= (conversation.view.spans.at(-1)?.first ?? 1);
  const answerable = writable && informed && thread.content.kind !== 'absent';
  const answer = (value: 'approved' | 'declined') => (): void => openDialog(value, { ...entry, thread });
  const exportProof = (): void =>
    save('proof', { chat: conversation.chat.id, range: { first: entry.position, last: entry.position } });

  return (
    <div className="bubble-block approval" role="group" aria-label="Approval">
      <Outcome me={me} thread={thread} awaited={awaited} />
      <div className="actions">
        {answerable && awaited.waiting.some(({ id }) => id === me.id) && (
          <>
            <Button tone="primary" tabIndex={tabIndex} onClick={answer('approved')}>
              Approve
            </Button>
            <Button tabIndex={tabIndex} onClick={answer('declined')}>
              Decline
            </Button>
          </>
        )}
        {thread.answers.length > 0 && (
          <Button tabIndex={tabIndex} onClick={exportProof}>
            <ExportLabel what="proof" />
          </Button>
        )}
      </div>
      <JobStatus job={job} label="Exporting" />
      <LeftOutNotice leftOut={leftOut} />
    </div>
  );
}
