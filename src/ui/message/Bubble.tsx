import './bubble.css';
import type { ReactNode } from 'react';
import type { Media } from '../../messages/body.ts';
import { loadMedia } from '../../server/entries.ts';
import type { Entry } from '../../server/inspection.ts';
import { isReceipted, type Receipted } from '../../server/receipts.ts';
import { useCore } from '../app/core.ts';
import { clockTime, fullTime } from '../controls/time.ts';
import { Badge } from './Badge.tsx';
import type { Row } from './rows.ts';
import { Said } from './Said.tsx';
import { Ticks } from './Ticks.tsx';

export interface RowProps {
  row: Row;
  me: string;
  active: boolean;
  receipted: Receipted;
  onDetails: (entry: Entry) => void;
  onRecheck: (order: number) => void;
}

export function Bubble({
  row,
  entry,
  me,
  active,
  receipted,
  onDetails,
  onRecheck,
}: RowProps & { entry: Entry }): ReactNode {
  const core = useCore();
  const { verified, order } = entry;
  const statement = verified?.statement;
  const mine = (statement?.from.id ?? entry.row?.from) === me;
  const tabIndex = active ? 0 : -1;

  async function load(id: string, media: Media): Promise<Uint8Array> {
    try {
      return await loadMedia(core, id, media);
    } catch (error) {
      onRecheck(order);
      throw error;
    }
  }

  return (
    <article
      className="bubble"
      aria-label={
        statement ? `${mine ? 'You' : statement.from.name}, ${clockTime(statement.time)}` : 'Failed message'
      }
      tabIndex={tabIndex}
      data-row={row.key}
      data-side={mine ? 'own' : 'other'}
      data-failed={!verified || undefined}
      data-joins-above={row.joinsAbove || undefined}
      data-joins-below={row.joinsBelow || undefined}
    >
      {verified ? (
        <Said {...verified} tabIndex={tabIndex} load={(media) => load(verified.id, media)} />
      ) : (
        <p className="bubble-text">
          <strong>This message failed its check.</strong> {entry.verdict.findings[0]?.message}
        </p>
      )}
      <div className="bubble-meta">
        {statement && (
          <time dateTime={statement.time} title={fullTime(statement.time)}>
            {clockTime(statement.time)}
          </time>
        )}
        {mine && statement && isReceipted(receipted, statement) && <Ticks />}
        <Badge verified={!!verified} tabIndex={tabIndex} onClick={() => onDetails(entry)} />
      </div>
    </article>
  );
}
