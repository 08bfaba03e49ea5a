import { Unlink } from 'lucide-react';
import { memo, type ReactNode } from 'react';
import { isGroupEvent } from '../../../messages/body.ts';
import type { Stages } from '../../../server/app/vocabulary.ts';
import { counted } from '../../kit/format/counted.ts';
import { dayLabel } from '../../kit/format/time.ts';
import { useChat } from '../../session/chat/ChatContext.ts';
import { deliveriesOf } from '../../session/chat/delivery.ts';
import type { Holdup } from '../../session/chat/holdups.ts';
import { markOf } from '../../session/chat/mark.ts';
import { useUsers } from '../../session/people/users.ts';
import { Bubble } from '../message/Bubble.tsx';
import { Event } from '../message/Event.tsx';
import { HoldupNote } from '../message/HoldupNote.tsx';
import { AlbumLine } from './AlbumLine.tsx';
import { DayDivider } from './DayDivider.tsx';
import type { Row } from './rows.ts';

interface Props {
  row: Row;
  stages: Stages;
  holdups: Holdup[] | undefined;
  tabIndex: number;
  /** Of the next row, where an album draws it beside this one. */
  nextTabIndex: number;
}

/** Scrolling draws only the rows that come into view. */
export const TimelineRow = memo(function TimelineRow(props: Props): ReactNode {
  const { row, holdups, tabIndex } = props;
  const { day, startsUnread, item } = row;
  return (
    <>
      {day && (
        <DayDivider item={item} tabIndex={tabIndex}>
          {dayLabel(day)}
        </DayDivider>
      )}
      {startsUnread && <h3 className="divider unread">Unread messages</h3>}
      {row.tile ? (
        <AlbumLine tile={row.tile}>
          <Item {...props} />
          {row.tile.beside && <Item {...props} row={row.tile.beside} tabIndex={props.nextTabIndex} />}
        </AlbumLine>
      ) : (
        <Item {...props} />
      )}
      {holdups && 'order' in item && <HoldupNote entry={item} holdups={holdups} tabIndex={tabIndex} />}
    </>
  );
});

function Item({ row, stages, tabIndex }: Props): ReactNode {
  const { me } = useChat();
  const { local } = useUsers();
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
  const { verified } = item;
  if (verified && isGroupEvent(verified.statement.type))
    return <Event rowKey={key} entry={item} verified={verified} tabIndex={tabIndex} />;
  return (
    <Bubble row={row} entry={item} mark={markOf(deliveriesOf(stages, item, me, local))} tabIndex={tabIndex} />
  );
}
