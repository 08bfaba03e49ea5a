import { Clock, Stamp, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { isMember } from '../../../messages/roster.ts';
import type { Entry, TransitThread } from '../../../server/app/vocabulary.ts';
import { LeftOutNotice } from '../../evidence/export/LeftOutNotice.tsx';
import { Button } from '../../kit/controls/Button.tsx';
import { JobStatus } from '../../kit/controls/JobStatus.tsx';
import { Name } from '../../people/names/Name.tsx';
import { useChat } from '../../session/chat/ChatContext.ts';
import { hasAnswered } from '../../session/chat/obstacle.ts';
import { useSaving } from '../../session/evidence/useSaving.ts';
import { AnswerLine } from './AnswerLine.tsx';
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
  const { answers, latest, withdrawn } = thread;
  const { group, rosters, view, to } = conversation;
  const receivers = rosters?.get(thread.versions[0]?.statement.to.roster ?? '')?.members ?? [me, to];
  // Someone who was out of the group since may not have the newest version.
  const informed = entry.position >= (view.spans.at(-1)?.first ?? 1);
  const unanswered = receivers.filter(
    ({ id }) => !withdrawn && id !== latest.statement.from.id && !hasAnswered(thread, id),
  );
  const gone = unanswered.filter(({ id }) => group && !isMember(group, id));
  const waiting = unanswered.filter((each) => !gone.includes(each));
  const answerable = writable && informed && thread.content.kind !== 'absent';
  const answer = (value: 'approved' | 'declined') => (): void => openDialog(value, { ...entry, thread });
  const exportProof = (): void =>
    save('proof', { chat: conversation.chat.id, range: { first: entry.position, last: entry.position } });

  return (
    <div className="bubble-block approval" role="group" aria-label="Approval">
      <p>
        <Stamp aria-hidden /> <strong>Approval requested</strong>
      </p>
      <ul>
        {answers.map((each, index) => (
          <AnswerLine
            key={index}
            {...each}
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
                : waiting.map(({ id, name }) => (id === me.id ? 'you' : `\u2068${name}\u2069`)).join(', ')}
            </span>
          </li>
        )}
      </ul>
      <div className="actions">
        {answerable && waiting.some(({ id }) => id === me.id) && (
          <>
            <Button tone="primary" tabIndex={tabIndex} onClick={answer('approved')}>
              Approve
            </Button>
            <Button tabIndex={tabIndex} onClick={answer('declined')}>
              Decline
            </Button>
          </>
        )}
        {answers.length > 0 && (
          <Button tabIndex={tabIndex} onClick={exportProof}>
            Export proof
          </Button>
        )}
      </div>
      <JobStatus job={job} label="Exporting" />
      <LeftOutNotice leftOut={leftOut} />
    </div>
  );
}
