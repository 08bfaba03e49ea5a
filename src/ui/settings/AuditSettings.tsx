import type { ReactNode } from 'react';
import type { Audit, AuditFault, Conversation, Identity } from '../../server/app/vocabulary.ts';
import { Button } from '../kit/controls/Button.tsx';
import { JobStatus } from '../kit/controls/JobStatus.tsx';
import { Notice } from '../kit/controls/Notice.tsx';
import { Section } from '../kit/controls/Section.tsx';
import { counted } from '../kit/format/counted.ts';
import { Name } from '../people/names/Name.tsx';
import { useConversations } from '../session/chat/useConversations.ts';
import { hrefOf } from '../session/tab/route.ts';
import { useAudit } from './AuditProvider.tsx';

export function AuditSettings({ me }: { me: Identity }): ReactNode {
  const { job, result, start } = useAudit();
  return (
    <Section title="Check your history">
      <p className="soft">
        Messages are checked whenever they are shown. This checks all that are stored here, with their files.
        You can chat while it runs.
      </p>
      <JobStatus job={job} label="Checking messages" />
      <div role="status">{result && <Outcome me={me} audit={result} />}</div>
      {!job.running && (
        <div className="actions">
          <Button onClick={start}>Check all messages</Button>
        </div>
      )}
    </Section>
  );
}

function Outcome({ me, audit: { checked, faultCount, faults } }: { me: Identity; audit: Audit }): ReactNode {
  const conversations = useConversations(me.id) ?? [];
  const all = counted(checked, 'signed statement');
  if (faultCount === 0) return <Notice tone="good">All is intact: {all} checked.</Notice>;
  return (
    <Notice tone="danger">
      <p>
        <strong>
          {counted(faultCount, 'problem')} among {all}.
        </strong>{' '}
        Restoring a backup can mend what was damaged here.
      </p>
      <ul aria-label="Problems">
        {faults.map(({ place, message }, index) => (
          <li key={index}>
            <Place place={place} conversations={conversations} /> {message}
          </li>
        ))}
      </ul>
    </Notice>
  );
}

function Place({
  place,
  conversations,
}: Pick<AuditFault, 'place'> & { conversations: Conversation[] }): ReactNode {
  if (!place) return null;
  const to = conversations.find(({ chat }) => chat.id === place.chat)?.to;
  if (!to) return 'In another user’s chat:';
  return (
    <a href={hrefOf({ view: 'chat', peer: to.id, position: place.position })}>
      With <Name user={to} />:
    </a>
  );
}
