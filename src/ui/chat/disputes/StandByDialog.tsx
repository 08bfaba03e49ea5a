import { useState, type ReactNode } from 'react';
import { Dialog } from '../../kit/controls/Dialog.tsx';
import { useStandingBy } from '../../session/chat/useStandingBy.ts';
import { StandByReview } from './StandByReview.tsx';
import '../answering/answering.css';

/** `ends` are on different devices. One may be a thief's, so each is read and decided on its own. */
export function StandByDialog({
  ends,
  onClose,
}: {
  ends: readonly string[];
  onClose: () => void;
}): ReactNode {
  const [index, setIndex] = useState(0);
  const onNext = index + 1 < ends.length ? () => setIndex(index + 1) : undefined;
  const standing = useStandingBy(ends[index] ?? '', onNext ?? onClose);
  const { coverage, busy } = standing;
  if (!coverage) return null;
  return (
    <Dialog title="Stand by this?" wide busy={busy} onClose={onClose}>
      <StandByReview
        key={coverage.end}
        {...{ ...standing, coverage, onNext, onClose }}
        device={ends.length > 1 ? `Device ${ends.indexOf(coverage.end) + 1} of ${ends.length}` : undefined}
      />
    </Dialog>
  );
}
