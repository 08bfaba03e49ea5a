import { Check, CircleQuestionMark, Clock, X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Thread } from '../../../rules/thread.ts';
import { DisputedMark } from '../../content/message/DisputedMark.tsx';
import { Name } from '../../people/names/Name.tsx';

const outcomes = (they: string, their: string) =>
  ({
    approved: { Icon: Check, verb: 'approved', note: '' },
    declined: { Icon: X, verb: 'declined', note: '' },
    withheld: {
      Icon: CircleQuestionMark,
      verb: 'answered',
      note: `What ${they} answered is not on this device.`,
    },
    coming: { Icon: Clock, verb: 'answered', note: `${their} answer is still arriving.` },
    both: {
      Icon: CircleQuestionMark,
      verb: 'both approved and declined',
      note: 'Nothing shows which came first, so neither counts.',
    },
  }) as const;

type Props = Thread['answers'][number] & { coming: boolean; own: boolean };

/** What one person has answered to one version of a request. */
export function AnswerLine({ from, answer, current, disputed, later, coming, own }: Props): ReactNode {
  const [they, their] = own ? ['you', 'Your'] : ['they', 'Their'];
  const { Icon, verb, note } = outcomes(they, their)[coming ? 'coming' : answer];
  const again = `${their} later ${later.length > 1 ? 'answers do' : 'answer does'} not count.`;
  const notes = [note, later.length > 0 && again].filter(Boolean).join(' ');
  return (
    <li data-earlier={!current || disputed || undefined}>
      <Icon aria-hidden />
      <span>
        {own ? 'You' : <Name user={from} />} {verb}
        {!current && ' an earlier version'}
        {disputed && (
          <>
            {' '}
            <DisputedMark />
          </>
        )}
        {notes && <span className="approval-note soft"> {notes}</span>}
      </span>
    </li>
  );
}
