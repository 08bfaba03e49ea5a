import { Check, CircleQuestionMark, Stamp, Undo2, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { asksApproval } from '../../../messages/body.ts';
import type { Doubt } from '../../../rules/forward/Forwarded.ts';
import { fullTime } from '../../kit/format/time.ts';
import { ForwardedPerson, type ForwardProps } from './ForwardedPerson.tsx';

const OUTCOMES = {
  approved: { Icon: Check, words: 'Approved' },
  declined: { Icon: X, words: 'Declined' },
  withheld: { Icon: CircleQuestionMark, words: 'Answered' },
  both: { Icon: CircleQuestionMark, words: 'Both approved and declined' },
};

/** What became of a forwarded message: its answers and its withdrawal. */
export function ForwardedOutcome({ timed, ...props }: ForwardProps & { timed?: boolean }): ReactNode {
  const { content, answers, withdrawal } = props.original;
  const asks = asksApproval(content);
  if (!asks && !withdrawal) return null;
  const when = (time: string): ReactNode =>
    timed && <span className="forward-when soft"> {fullTime(time)}</span>;
  return (
    <ul className="forward-outcome">
      {asks && (
        <li>
          <Stamp aria-hidden />
          <span>Approval was requested{answers.length === 0 && '. No answer is included.'}</span>
        </li>
      )}
      {answers.map(({ id, from, answer, current, time, doubt }) => {
        const { Icon, words } = OUTCOMES[answer];
        return (
          <li key={id} data-earlier={!current || !!doubt || undefined}>
            <Icon aria-hidden />
            <span>
              {current ? words : `An earlier version was ${words.toLowerCase()}`} by{' '}
              <ForwardedPerson party={from} {...props} />
              {when(time)}
              <DoubtNote doubt={doubt} />
            </span>
          </li>
        );
      })}
      {withdrawal && (
        <li>
          <Undo2 aria-hidden />
          <span>
            <strong>Withdrawn by its author</strong>
            {when(withdrawal.time)}
            <DoubtNote doubt={withdrawal.doubt} />
          </span>
        </li>
      )}
    </ul>
  );
}

export function DoubtNote({ doubt }: { doubt: Doubt | undefined }): ReactNode {
  if (!doubt) return null;
  const fate = doubt.key === 'rival' ? 'is not in its owner’s history' : `has been ${doubt.key}`;
  return (
    <span className="forward-warning">
      {' '}
      {doubt.standing === 'disputed'
        ? `Disputed: the key that signed ${fate}, and nothing here shows that they stand by this.`
        : `Unconfirmed: the key that signed ${fate}, and a forward cannot show that this came before.`}
    </span>
  );
}
