import { isGroupEvent } from '../../../messages/body.ts';
import type { Statement } from '../../../messages/statement.ts';
import type { TimelineItem } from '../../../server/app/vocabulary.ts';
import { daysBetween } from '../../kit/format/time.ts';
import { statementOf } from '../../session/chat/statementOf.ts';
import { markAlbums, type Tile } from './albums.ts';

const GROUP_MS = 5 * 60 * 1000;

export interface Row {
  key: string;
  item: TimelineItem;
  /** A time in the day that starts here. */
  day: string | undefined;
  startsUnread: boolean;
  joinsAbove: boolean;
  joinsBelow: boolean;
  tile?: Tile;
}

/** Decides day breaks and groups. It keeps the order that it is given. */
export function toRows(
  items: readonly TimelineItem[],
  firstUnread: number | undefined,
  albums = true,
): Row[] {
  const rows: Row[] = [];
  let lastTime: string | undefined;
  let unread = firstUnread ?? Infinity;
  for (const item of items) {
    const above = rows.at(-1);
    const statement = statementOf(item);
    const time = statement?.time;
    const day =
      time !== undefined && (lastTime === undefined || daysBetween(lastTime, time) !== 0) ? time : undefined;
    const startsUnread = item.position >= unread;
    const joinsAbove = !day && !startsUnread && belongTogether(above && statementOf(above.item), statement);
    if (above) above.joinsBelow = joinsAbove;
    const key = `${'missing' in item ? 'gap' : 'entry'} ${item.position}`;
    rows.push({ key, item, day, startsUnread, joinsAbove, joinsBelow: false });
    lastTime = time ?? lastTime;
    if (startsUnread) unread = Infinity;
  }
  return albums ? markAlbums(rows) : rows;
}

function belongTogether(a: Statement | undefined, b: Statement | undefined): boolean {
  return (
    !!a &&
    !!b &&
    !isGroupEvent(a.type) &&
    !isGroupEvent(b.type) &&
    a.from.id === b.from.id &&
    Math.abs(Date.parse(b.time) - Date.parse(a.time)) <= GROUP_MS
  );
}
