import { Check, CircleQuestionMark, Clock, X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Thread } from '../../../rules/thread.ts';
import { DisputedMark } from '../../content/message/DisputedMark.tsx';
import { Name } from '../../people/names/Name.tsx';

const OUTCOMES = {
  approved: { Icon: Check, verb: 'approved', note: '' },
  declined: { Icon: X, verb: 'declined', note: '' },
  withheld: { Icon: CircleQuestionMark, verb: 'answered', note: 'What they answered is not on this device.' },
  coming: { Icon: Clock, verb: 'answered', note: 'Their answer is still arriving.' },
  both: {
    Icon: CircleQuestionMark,
    verb: 'both approved and declined',
    note: 'Nothing shows which came first, so neither counts.',
  },
};

type Props = Thread['answers'][number] & { coming: boolean };

/** What one person has answered to one version of a request. */
export function AnswerLine({ from, answer, current, disputed, later, coming }: Props): ReactNode {
  const { Icon, verb, note } = OUTCOMES[coming ? 'coming' : answer];
  const again = later.length > 1 ? 'Their later answers do not count.' : 'Their later answer does not count.';
  const notes = [note, later.length > 0 && again].filter(Boolean).join(' ');
  return (
    <li data-earlier={!current || disputed || undefined}>
      <Icon aria-hidden />
      <span>
        <Name user={from} /> {verb}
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
