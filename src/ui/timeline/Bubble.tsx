import './bubble.css';
import type { ReactNode } from 'react';
import type { Entry, Verified } from '../../server/inspection.ts';
import { clockTime, fullTime } from '../controls/time.ts';
import { VoiceNote } from '../voice/VoiceNote.tsx';
import { Badge } from './Badge.tsx';
import { LinkedText } from './LinkedText.tsx';
import type { Row } from './rows.ts';

export interface RowProps {
  row: Row;
  me: string;
  active: boolean;
  onDetails: (order: number) => void;
  onRecheck: (order: number) => void;
}

export function Bubble({
  row,
  entry,
  me,
  active,
  onDetails,
  onRecheck,
}: RowProps & { entry: Entry }): ReactNode {
  const { verified, order } = entry;
  const statement = verified?.statement;
  const mine = (statement?.from.id ?? entry.row?.from) === me;
  const tabIndex = active ? 0 : -1;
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
        <Said verified={verified} tabIndex={tabIndex} onUnreadable={() => onRecheck(order)} />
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
        <Badge verified={!!verified} tabIndex={tabIndex} onClick={() => onDetails(order)} />
      </div>
    </article>
  );
}

interface SaidProps {
  verified: Verified;
  tabIndex: number;
  onUnreadable: () => void;
}

function Said({ verified: { id, statement, content }, tabIndex, onUnreadable }: SaidProps): ReactNode {
  switch (content.kind) {
    case 'text':
      return <LinkedText text={content.text} tabIndex={tabIndex} />;
    case 'voice':
      return (
        <VoiceNote
          id={id}
          statement={statement}
          media={content.media}
          tabIndex={tabIndex}
          onUnreadable={onUnreadable}
        />
      );
    case 'unknown':
      return <p className="bubble-text bubble-aside">This message needs a newer version of Countersign.</p>;
  }
}
