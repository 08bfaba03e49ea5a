import { EntryRow, wellFormed, type Rows } from '../storage/schema.ts';
import type { Store } from '../storage/Store.ts';

export const bodyLabel = (id: string): string => `body/${id}`;

export async function findEntry(store: Store, id: string): Promise<Rows['entries'] | undefined> {
  const [row] = await store.list('entries', { index: 'id', from: [id], to: [id] });
  return wellFormed(EntryRow, row);
}
