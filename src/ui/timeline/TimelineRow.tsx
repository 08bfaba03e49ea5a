import { Unlink } from 'lucide-react';
import type { ReactNode } from 'react';
import { isReceipted, type Receipted } from '../../server/receipts.ts';
import { counted } from '../controls/counted.ts';
import { dayLabel } from '../controls/time.ts';
import { Bubble } from '../message/Bubble.tsx';
import { Event } from '../message/Event.tsx';
import type { Row } from './rows.ts';

interface Props {
  row: Row;
  receipted: Receipted;
  tabIndex: number;
}

export function TimelineRow(props: Props): ReactNode {
  const { day, startsUnread } = props.row;
  return (
    <>
      {day && <h3 className="divider">{dayLabel(day)}</h3>}
      {startsUnread && <h3 className="divider unread">Unread messages</h3>}
      <Item {...props} />
    </>
  );
}

function Item({ row, receipted, tabIndex }: Props): ReactNode {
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
  if (verified?.content.kind === 'roster')
    return <Event rowKey={key} entry={item} verified={verified} tabIndex={tabIndex} />;
  return (
    <Bubble
      row={row}
      entry={item}
      receipted={!!thread && isReceipted(receipted, thread.latest.statement)}
      tabIndex={tabIndex}
    />
  );
}
