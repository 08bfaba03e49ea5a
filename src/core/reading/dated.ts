import { isMessage } from '../../messages/body.ts';
import { EntryRow, wellFormed, type Rows } from '../../storage/schema.ts';
import { LAST, type Key } from '../../storage/Store.ts';
import type { Core } from '../stored/Core.ts';
import { statementIn } from '../stored/entries.ts';
import { sees, type View } from './groups.ts';

const BATCH = 50;

/** Where a message stands, and the time that it claims. */
export interface Dated {
  position: number;
  time: string;
}

/**
 * Where a day begins in a chat, or else the nearest message after it, or else before. Times are claims and need not
 * rise with positions, so of the day's earliest messages it takes the one that stands first.
 */
export async function findDay(
  core: Core,
  view: View,
  start: string,
  end: string,
): Promise<Dated | undefined> {
  const later = await nearest(core, view, start, false);
  const within = later.filter(({ time }) => time < end).sort((a, b) => a.position - b.position);
  return within[0] ?? later[0] ?? (await nearest(core, view, start, true))[0];
}

/** The messages in the first batch that has any, going through the index of times. */
async function nearest({ store }: Core, view: View, time: string, reverse: boolean): Promise<Dated[]> {
  const { chat } = view;
  for (let edge: Key = [chat, time]; ;) {
    const range: { from: Key; to: Key } = reverse
      ? { from: [chat], to: edge }
      : { from: edge, to: [chat, LAST] };
    const rows = await store.list('entries', { index: 'chat', ...range, reverse, limit: BATCH });
    const found: Dated[] = [];
    for (const stored of rows) {
      const row = wellFormed(EntryRow, stored);
      if (!row || row.early || row.held || !sees(view, row.position)) continue;
      const statement = await statementIn(row);
      if (statement?.time === row.time && isMessage(statement.type))
        found.push({ position: row.position, time: row.time });
    }
    const last = rows[BATCH - 1] as Rows['entries'] | undefined;
    if (found.length > 0 || !last) return found;
    edge = [chat, last.time, last.order];
  }
}
