import { Clock, Stamp, X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Party } from '../../../messages/statement.ts';
import type { Awaited } from '../../../rules/awaited.ts';
import type { TransitThread } from '../../../server/app/vocabulary.ts';
import { Name } from '../../people/names/Name.tsx';
import { useViewer } from '../../people/names/useViewer.ts';
import { outcomeOf } from '../../session/chat/outcomeOf.ts';
import { calledBy } from '../../session/people/calledBy.ts';
import { AnswerLine } from './AnswerLine.tsx';
import './approval.css';

/** How a request stands: who has answered, and who has not. */
export function Outcome({
  me,
  thread,
  awaited,
}: {
  me: Party;
  thread: TransitThread;
  awaited: Awaited;
}): ReactNode {
  const viewer = useViewer();
  const { waiting, gone } = awaited;
  return (
    <>
      <p>
        <Stamp aria-hidden /> <strong>{outcomeOf(thread, awaited)}</strong>
      </p>
      <ul>
        {thread.answers.map((each, index) => (
          <AnswerLine
            key={index}
            {...each}
            own={each.from.id === me.id}
            coming={each.first.some(({ id }) => thread.coming?.includes(id))}
          />
        ))}
        {gone.map((member) => (
          <li key={member.id} data-earlier>
            <X aria-hidden />
            <span>
              <Name user={member} /> left without answering
            </span>
          </li>
        ))}
        {waiting.length > 0 && (
          <li data-earlier>
            <Clock aria-hidden />
            <span>
              Waiting for{' '}
              {waiting.length > 3
                ? `${waiting.length} members`
                : waiting
                    .map((each) => (each.id === me.id ? 'you' : `\u2068${calledBy(viewer, each)}\u2069`))
                    .join(', ')}
            </span>
          </li>
        )}
      </ul>
    </>
  );
}
