import { Unlink } from 'lucide-react';
import { memo, type ReactNode } from 'react';
import { isGroupEvent } from '../../../messages/body.ts';
import { stageOf } from '../../../server/app/entryFacts.ts';
import type { Stages } from '../../../server/app/vocabulary.ts';
import { counted } from '../../kit/format/counted.ts';
import { dayLabel } from '../../kit/format/time.ts';
import { useChat } from '../../session/chat/ChatContext.ts';
import { Bubble } from '../message/Bubble.tsx';
import { Event } from '../message/Event.tsx';
import type { Row } from './rows.ts';

interface Props {
  row: Row;
  stages: Stages;
  tabIndex: number;
}

/** Scrolling draws only the rows that come into view. */
export const TimelineRow = memo(function TimelineRow(props: Props): ReactNode {
  const { day, startsUnread } = props.row;
  return (
    <>
      {day && <h3 className="divider">{dayLabel(day)}</h3>}
      {startsUnread && <h3 className="divider unread">Unread messages</h3>}
      <Item {...props} />
    </>
  );
});

function Item({ row, stages, tabIndex }: Props): ReactNode {
  const { remote } = useChat();
  const { key, item } = row;
  if ('missing' in item) {
    return (
      <div className="gap" role="note" data-row={key} tabIndex={tabIndex}>
        <Unlink aria-hidden />
        <span>
          <strong>{counted(item.missing, 'message')} missing.</strong> Removed from this browser’s storage.
        </span>
      </div>
    );
  }
  const { verified, thread } = item;
  if (verified && isGroupEvent(verified.statement.type))
    return <Event rowKey={key} entry={item} verified={verified} tabIndex={tabIndex} />;
  return (
    <Bubble
      row={row}
      entry={item}
      stage={thread && stageOf(stages, item, thread.latest.statement, remote)}
      tabIndex={tabIndex}
    />
  );
}
