import { useMemo } from 'react';
import { useCalendar } from '../../kit/browser/useCalendar.ts';
import type { HistoryState } from '../../session/chat/History.ts';
import { toRows, type Row } from './rows.ts';

/** Made anew on another day or in another zone, which moves the breaks between days and draws each row again. */
export function useRows({ items, firstUnread }: Pick<HistoryState, 'items' | 'firstUnread'>): Row[] {
  const calendar = useCalendar();
  return useMemo(() => ({ calendar, rows: toRows(items, firstUnread) }), [items, firstUnread, calendar]).rows;
}
