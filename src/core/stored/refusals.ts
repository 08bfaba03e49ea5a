import { expected } from '../../error.ts';
import { RefusalRow, wellFormed, type Rows } from '../../storage/schema.ts';
import { nextOrder, type Store } from '../../storage/Store.ts';
import type { Rejection } from './Core.ts';

export type Refusal = Rows['refusals'];

const KEPT = 200;

/** Keeps who and why, never the content. Call it inside `store.exclusive`. */
export async function logRefusal(store: Store, rejection: Rejection): Promise<void> {
  try {
    const order = await nextOrder(store, 'refusals');
    const names = { sender: rejection.sender.slice(0, 128), receiver: rejection.receiver.slice(0, 128) };
    await store.write([
      { table: 'refusals', put: { ...rejection, ...names, order, time: new Date().toISOString() } },
      { table: 'refusals', delete: order - KEPT },
    ]);
  } catch (error) {
    // A full disk cannot take the note that it is full. The caller still reports the refusal.
    expected(error);
  }
}

/** Newest first. */
export async function listRefusals(store: Store): Promise<Refusal[]> {
  const rows = await store.list('refusals', { reverse: true, limit: KEPT });
  return rows.flatMap((row) => wellFormed(RefusalRow, row) ?? []);
}
