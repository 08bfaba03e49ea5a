import type { ReactNode } from 'react';
import type { Thread } from '../../../rules/thread.ts';
import { Dialog } from '../../kit/controls/Dialog.tsx';
import { useAnswering, type Answer } from '../../session/chat/useAnswering.ts';
import { Halted } from './Halted.tsx';
import { Review } from './Review.tsx';
import './answering.css';

interface Props {
  thread: Thread;
  answer: Answer;
  onClose: () => void;
}

/** What you see is what you sign: all of a request, who asks, and that the answer is final. */
export function AnswerDialog({ thread, answer, onClose }: Props): ReactNode {
  const answering = useAnswering(thread, onClose);
  const { shown, obstacle, busy, showNewest } = answering;
  const { id } = thread.versions[0] ?? thread.latest;
  return (
    <Dialog
      title={`${answer === 'approved' ? 'Approve' : 'Decline'} this request?`}
      wide
      busy={busy}
      onClose={onClose}
    >
      {obstacle ? (
        <Halted obstacle={obstacle} onShowNewest={showNewest} onClose={onClose} />
      ) : (
        <Review key={shown.latest.id} {...{ id, answer, answering, onClose }} />
      )}
    </Dialog>
  );
}
