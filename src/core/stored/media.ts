import type { Bytes } from '../../crypto/bytes.ts';
import { CountersignError, expected } from '../../error.ts';
import { checkMedia, mediaOf, parseBody, type Media } from '../../messages/body.ts';
import { parseStatement } from '../../messages/statement.ts';
import type { Rows } from '../../storage/schema.ts';
import type { Core } from './Core.ts';
import { bodyLabel, findEntry } from './entries.ts';
import { openRow } from './sealedRows.ts';

/** The media of the statement with this id, only if it is what the body names. */
export async function loadMedia(core: Core, id: string, media: Media): Promise<Bytes> {
  const stored = await core.store.get('media', id);
  const bytes = await openRow(core, 'media', stored);
  if (stored !== undefined && !bytes) {
    throw new CountersignError('media-changed', 'The stored recording or file was changed.');
  }
  return (await checkMedia(media, bytes)) as Bytes;
}

/** For `catch`: gives the error if the media itself is at fault. A failure to read says nothing about it, and travels on. */
export function mediaFault(error: unknown): CountersignError {
  const fault = expected(error);
  if (fault.code === 'media-missing' || fault.code === 'media-changed') return fault;
  throw fault;
}

/** What the stored bodies say of their media. It is unverified, and only serves to refuse too much work early. */
export async function listMedia(
  { store, vault }: Core,
  wanted: (row: Rows['entries']) => boolean = () => true,
): Promise<Media[]> {
  const described = (await store.keys('media')).map(async (id) => {
    const row = await findEntry(store, String(id));
    const body = row && wanted(row) && (await vault.openText(bodyLabel(row.id), row.body));
    return body ? mediaOf(parseBody(parseStatement(row.statement).type, body)) : undefined;
  });
  return (await Promise.allSettled(described)).flatMap((each) =>
    each.status === 'fulfilled' ? (each.value ?? []) : [],
  );
}
