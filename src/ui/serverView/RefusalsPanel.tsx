import type { ReactNode } from 'react';
import { visible } from '../../messages/visible.ts';
import { fullTime } from '../kit/format/time.ts';
import { useRefusals } from '../session/evidence/useRecords.ts';

export function RefusalsPanel(): ReactNode {
  const refusals = useRefusals();
  if (refusals?.length === 0)
    return <p className="soft">Nothing has been refused yet. Try to cheat, and it will be listed here.</p>;
  return (
    <ol className="ledger" aria-label="Refused attempts">
      {refusals?.map(({ order, time, sender, receiver, code, message }) => (
        <li key={order}>
          <div className="ledger-text">
            <div className="ledger-head">
              <strong>
                <bdi>{visible(sender)}</bdi> → <bdi>{visible(receiver)}</bdi>
              </strong>
              <time dateTime={time}>{fullTime(time)}</time>
            </div>
            <p>
              <code className="refusal-code">{code}</code> {message}
            </p>
          </div>
        </li>
      ))}
    </ol>
  );
}
