import { useState, type ReactNode } from 'react';
import type { ApprovalState, Conversation, Identity } from '../../../server/app/vocabulary.ts';
import { Button } from '../../kit/controls/Button.tsx';
import { Problem } from '../../kit/controls/Notice.tsx';
import { Pane } from '../../kit/controls/Pane.tsx';
import { Tabs } from '../../kit/controls/Tabs.tsx';
import { useApprovals } from '../../session/chat/useApprovals.ts';
import { navigate } from '../../session/tab/route.ts';
import { RequestCard } from './RequestCard.tsx';
import '../../kit/controls/progress.css';
import './approvals.css';

const STEP = 30;

const STATES: Record<ApprovalState, { label: string; empty: string }> = {
  me: { label: 'Waiting for me', empty: 'Nothing is waiting for your answer.' },
  others: {
    label: 'Waiting for others',
    empty: 'Nothing is waiting for others. To ask for approval, press the stamp beside the message box.',
  },
  settled: { label: 'Settled', empty: 'No request has been settled yet.' },
};

interface Props {
  me: Identity;
  conversations: readonly Conversation[];
  tab: string;
}

export function ApprovalsPage({ me, conversations, tab }: Props): ReactNode {
  const state = tab === 'others' || tab === 'settled' ? tab : 'me';
  const [limit, setLimit] = useState(STEP);
  const { found, progress, problem } = useApprovals({ user: me.id, state, limit });
  const shown = found?.state === state ? found : undefined;
  const tabs = (['me', 'others', 'settled'] as const).map((each) => {
    const count = found?.counts[each];
    return [each, STATES[each].label + (count ? ` (${count.toLocaleString('en')})` : '')] as const;
  });

  function show(next: ApprovalState): void {
    setLimit(STEP);
    navigate({ view: 'approvals', tab: next }, { replace: true });
  }

  return (
    <Pane label="Approvals" head={<h2>Approvals</h2>} data-approvals>
      <Tabs label="Approvals" tabs={tabs} current={state} onChange={show}>
        <div className="stack">
          <Problem>{problem}</Problem>
          {!found && !problem && (
            <div className="progress">
              <span role="status">Looking through your chats…</span>
              <progress aria-label="Looking through your chats" value={progress} />
            </div>
          )}
          {shown?.requests.length === 0 && <p className="soft">{STATES[state].empty}</p>}
          <ul className="stack tight">
            {shown?.requests.map((request) => {
              const conversation = conversations.find(({ chat }) => chat.id === request.chat);
              return (
                conversation && (
                  <RequestCard
                    key={request.entry.order}
                    {...{ me, conversation, request }}
                    mine={state === 'me'}
                  />
                )
              );
            })}
          </ul>
          {shown && shown.counts[state] > shown.requests.length && (
            <Button onClick={() => setLimit(limit + STEP)}>Show more</Button>
          )}
        </div>
      </Tabs>
    </Pane>
  );
}
