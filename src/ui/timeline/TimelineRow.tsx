import { Unlink } from 'lucide-react';
import { memo, type ReactNode } from 'react';
import { counted } from '../controls/counted.ts';
import { dayLabel } from '../controls/time.ts';
import { Bubble, type RowProps } from './Bubble.tsx';

export const TimelineRow = memo(function TimelineRow(props: RowProps): ReactNode {
  const { key, item, day, startsUnread } = props.row;
  return (
    <>
      {day && <h3 className="divider">{dayLabel(day)}</h3>}
      {startsUnread && <h3 className="divider unread">Unread messages</h3>}
      {'missing' in item ? (
        <div className="gap" role="note" data-row={key} tabIndex={props.active ? 0 : -1}>
          <Unlink aria-hidden />
          <span>
            <strong>{counted(item.missing, 'message')} missing.</strong> Removed from this browser’s storage.
          </span>
        </div>
      ) : (
        <Bubble {...props} entry={item} />
      )}
    </>
  );
});
