import type { ReactNode } from 'react';
import { ExportLabel } from '../../evidence/export/ExportLabel.tsx';
import { SavedNotice } from '../../evidence/export/SavedNotice.tsx';
import { Button } from '../../kit/controls/Button.tsx';
import { JobStatus } from '../../kit/controls/JobStatus.tsx';
import { useChat } from '../../session/chat/ChatContext.ts';
import { useSaving } from '../../session/evidence/useSaving.ts';

/** Saves a request with its answers, in one press. */
export function ProofButton({ position, tabIndex }: { position: number; tabIndex: number }): ReactNode {
  const { chat } = useChat().conversation;
  const { job, save, ...outcome } = useSaving();
  const range = { first: position, last: position };
  return (
    <>
      <div className="actions">
        <Button tabIndex={tabIndex} onClick={() => save('proof', { chat: chat.id, range })}>
          <ExportLabel what="proof" />
        </Button>
      </div>
      <JobStatus job={job} label="Exporting" />
      <SavedNotice {...outcome} />
    </>
  );
}
