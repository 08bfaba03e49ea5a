import type { Rows } from '../../storage/schema.ts';
import type { Core } from '../stored/Core.ts';
import { inspect, type Entry } from './inspection.ts';

const BATCH = 250;

/** Long work reports how far it is, from 0 to 1, and stops when it is told to. */
export interface Watch {
  signal?: AbortSignal;
  onProgress?: (done: number) => void;
}

/** Checked entries by position, a batch at a time, so that no history is held whole. */
export async function* scanChat(
  core: Core,
  chat: string,
  first: number,
  last: number,
  signal?: AbortSignal,
): AsyncGenerator<Entry> {
  const read = (from: number): Promise<unknown[]> =>
    core.store.list('entries', { index: 'place', from: [chat, from], to: [chat, last], limit: BATCH });
  signal?.throwIfAborted();
  for (let rows = await read(first); rows.length > 0;) {
    // The next batch is read while this one is checked.
    const next = Math.floor((rows.at(-1) as Rows['entries']).position) + 1;
    const [entries, later] = await Promise.all([inspect(core, rows), rows.length < BATCH ? [] : read(next)]);
    yield* entries;
    signal?.throwIfAborted();
    rows = later;
  }
}
