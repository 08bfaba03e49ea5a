import { createQueue } from '../queue.ts';
import { nextOrder } from '../storage/Store.ts';
import type { Calls } from './Calls.ts';
import type { Item } from './Item.ts';
import type { Arrivals } from './operations/Arrivals.ts';

/** Tells of each message that is committed from now on, by this Server or by another over the same data. */
export function announceMessages(calls: Calls, tell: (item: Item) => void): void {
  const { store } = calls.core;
  // Read at once, so that nothing is committed between this and the subscription.
  const next = nextOrder(store, 'entries').catch(() => 0);
  const chats = store.list('chats').catch(() => []);
  const inTurn = createQueue();
  let arrivals: Arrivals | undefined;
  calls.unsubscribe = store.subscribe((touched) => {
    if (!touched.entries) return;
    calls.announced = inTurn(async () => {
      arrivals ??= await (
        await import('./operations/Arrivals.ts')
      ).Arrivals.open(calls, await next, await chats);
      for await (const item of arrivals.in(touched)) tell(item);
    }).catch((error: unknown) => console.error('A message could not be read for its event:', error));
  });
}
