import type { ReactNode } from 'react';
import type { Coverage } from '../../../server/app/vocabulary.ts';
import { Button } from '../../kit/controls/Button.tsx';
import { Notice, Problem } from '../../kit/controls/Notice.tsx';
import { counted } from '../../kit/format/counted.ts';
import type { StandingBy } from '../../session/chat/useStandingBy.ts';
import { MoreToRead } from '../answering/MoreToRead.tsx';
import { useStartHere } from '../answering/useStartHere.ts';
import { WholeStatement } from './WholeStatement.tsx';

interface Props extends Omit<StandingBy, 'coverage'> {
  coverage: Coverage;
  device: string | undefined;
  onNext: (() => void) | undefined;
  onClose: () => void;
}

/** All that would be covered, whole. The button that signs comes after it, in the same scroll. */
export function StandByReview({ coverage, device, busy, problem, sign, onNext, onClose }: Props): ReactNode {
  const start = useStartHere();
  const { entries, blind } = coverage;
  const said = entries.filter(({ verified }) => verified?.statement.type !== 'receipt');
  const receipts = entries.length - said.length;
  return (
    <div ref={start} className="review" tabIndex={-1} aria-busy={busy}>
      <p>
        {device && <strong>{device}. </strong>}
        {entries.length > 0
          ? 'This was signed with an earlier key of yours. You did not vouch for it when you gave that key up, so it shows as disputed.'
          : 'This is no longer disputed.'}
      </p>
      <ol className="stack tight" aria-label="What you would stand by">
        {said.map((entry) => (
          <li key={entry.order} className="review-request stack tight">
            <WholeStatement entry={entry} signing />
          </li>
        ))}
        {receipts > 0 && (
          <li className="review-request">
            {counted(receipts, 'read receipt')}
            <p className="soft">A receipt has no words. It says that you had read the chat up to then.</p>
          </li>
        )}
      </ol>
      <MoreToRead />
      <div className="review-end stack">
        {blind && (
          <Notice tone="danger">
            This also covers something that cannot be shown, because its content is not on this device.
          </Notice>
        )}
        <Notice tone="caution">
          Go on only if all of this is yours. If someone else had your key, do not stand by their words: leave
          them disputed.
        </Notice>
        <p>
          Standing by it is signed with your key and is <strong>final</strong>. You cannot take it back, and
          it proves that all of this came from you.
        </p>
        <Problem>{problem}</Problem>
        <div className="actions end">
          <Button disabled={busy} onClick={onNext ?? onClose}>
            {onNext ? 'Skip this device' : 'Cancel'}
          </Button>
          <Button
            tone="primary"
            disabled={entries.length === 0}
            aria-disabled={busy || undefined}
            // The second half of a double click may land here, when the first was on the button that led here.
            onClick={({ detail }) => detail < 2 && sign()}
          >
            Stand by it
          </Button>
        </div>
      </div>
    </div>
  );
}
