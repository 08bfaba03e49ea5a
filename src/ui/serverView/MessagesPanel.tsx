import { useState, type ReactNode } from 'react';
import { chatId } from '../../messages/chain.ts';
import type { Entry, Filter } from '../../server/app/vocabulary.ts';
import { Badge } from '../content/message/Badge.tsx';
import { GistLine } from '../content/message/GistLine.tsx';
import { DetailsDialog } from '../evidence/details/DetailsDialog.tsx';
import { Button } from '../kit/controls/Button.tsx';
import { Select } from '../kit/controls/Field.tsx';
import { Notice } from '../kit/controls/Notice.tsx';
import { counted } from '../kit/format/counted.ts';
import { fullTime } from '../kit/format/time.ts';
import { Name } from '../people/names/Name.tsx';
import { gistOf } from '../session/chat/summary.ts';
import { useMissingCount, useRecords } from '../session/evidence/useRecords.ts';
import { useUserOptions } from '../session/people/useUserOptions.ts';

const STEP = 50;

const FILTERS = [
  ['all', 'All messages'],
  ['from', 'From a user'],
  ['to', 'To a user'],
  ['chat', 'One chat'],
] as const;

const ORDERS = [
  ['newest', 'Newest first'],
  ['oldest', 'Oldest first'],
] as const;

export function MessagesPanel(): ReactNode {
  const users = useUserOptions();
  const [by, setBy] = useState<Filter['by'] | 'all'>('all');
  const [user, setUser] = useState(users[0]?.[0] ?? '');
  const [other, setOther] = useState(users[1]?.[0] ?? user);
  const [order, setOrder] = useState<'newest' | 'oldest'>('newest');
  const [limit, setLimit] = useState(STEP);
  const [details, setDetails] = useState<number>();

  const filter = by === 'all' ? undefined : { by, id: by === 'chat' ? chatId(user, other) : user };
  const entries = useRecords(filter, { newestFirst: order === 'newest', limit: limit + 1 });

  const missing = useMissingCount();

  return (
    <div className="stack">
      {!!missing && (
        <Notice tone="danger">
          {counted(missing, 'message')} missing from this browser’s storage. The chats show where.
        </Notice>
      )}
      <div className="field-row server-filters">
        <Select label="Show" value={by} options={FILTERS} onChange={setBy} />
        {by !== 'all' && (
          <Select
            label={{ from: 'From', to: 'To', chat: 'Between' }[by]}
            value={user}
            options={users}
            onChange={setUser}
          />
        )}
        {by === 'chat' && <Select label="And" value={other} options={users} onChange={setOther} />}
        <Select label="Sort by time" value={order} options={ORDERS} onChange={setOrder} />
      </div>
      {entries?.length === 0 && <p className="soft">No messages.</p>}
      <ol className="ledger" aria-label="Stored messages">
        {entries?.slice(0, limit).map((entry) => (
          <LedgerRow key={entry.order} entry={entry} onDetails={() => setDetails(entry.order)} />
        ))}
      </ol>
      {entries && entries.length > limit && <Button onClick={() => setLimit(limit + STEP)}>Show more</Button>}
      {details !== undefined && <DetailsDialog order={details} onClose={() => setDetails(undefined)} />}
    </div>
  );
}

function LedgerRow({ entry, onDetails }: { entry: Entry; onDetails: () => void }): ReactNode {
  const statement = entry.verified?.statement;
  return (
    <li>
      <div className="ledger-text">
        {statement && (
          <div className="ledger-head">
            <strong>
              <Name user={statement.from} show="own" /> → <Name user={statement.to} show="own" />
            </strong>
            <time dateTime={statement.time}>{fullTime(statement.time)}</time>
          </div>
        )}
        <p>
          <GistLine {...gistOf(entry)} disputed={false} />
        </p>
      </div>
      <Badge entry={entry} onClick={onDetails} />
    </li>
  );
}
