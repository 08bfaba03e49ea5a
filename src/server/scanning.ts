import type { Query } from '../storage/Store.ts';
import type { Core } from './Core.ts';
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
  for (let from = first; from <= last;) {
    signal?.throwIfAborted();
    const query: Query = { index: 'place', from: [chat, from], to: [chat, last], limit: BATCH };
    const entries = await inspect(core, await core.store.list('entries', query));
    yield* entries;
    from = entries.length < BATCH ? Infinity : Math.floor(entries.at(-1)?.position ?? last) + 1;
  }
}
