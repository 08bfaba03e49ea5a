import { useMemo } from 'react';
import type { TimelineItem } from '../../../server/app/vocabulary.ts';
import { useCalendar } from '../../kit/browser/useCalendar.ts';
import { toRows, type Row } from './rows.ts';

/** Made anew on another day or in another zone, which moves the breaks between days and draws each row again. */
export function useRows(
  items: readonly TimelineItem[],
  firstUnread: number | undefined,
  albums: boolean,
): Row[] {
  const calendar = useCalendar();
  return useMemo(
    () => ({ calendar, rows: toRows(items, firstUnread, albums) }),
    [items, firstUnread, albums, calendar],
  ).rows;
}
