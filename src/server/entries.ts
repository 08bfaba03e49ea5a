import type { Bytes } from '../crypto/bytes.ts';
import { CountersignError } from '../error.ts';
import { checkMedia, type Media } from '../messages/body.ts';
import { EntryRow, SealedRow, wellFormed, type Rows } from '../storage/schema.ts';
import type { Store } from '../storage/Store.ts';
import type { Core } from './Core.ts';

export const bodyLabel = (id: string): string => `body/${id}`;
export const mediaLabel = (id: string): string => `media/${id}`;

export async function findEntry(store: Store, id: string): Promise<Rows['entries'] | undefined> {
  const [row] = await store.list('entries', { index: 'id', from: [id], to: [id] });
  return wellFormed(EntryRow, row);
}

/** The media of the statement with this id, only if it is what the body names. */
export async function loadMedia({ store, vault }: Core, id: string, media: Media): Promise<Bytes> {
  const stored = await store.get('media', id);
  const row = wellFormed(SealedRow, stored);
  const bytes = row && (await vault.open(mediaLabel(id), row.data));
  if (stored !== undefined && !bytes) {
    throw new CountersignError('media-changed', 'The stored recording or file was changed.');
  }
  return (await checkMedia(media, bytes)) as Bytes;
}
