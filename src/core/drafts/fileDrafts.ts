import { randomId, toText } from '../../crypto/bytes.ts';
import { CountersignError } from '../../error.ts';
import type { FileMedia } from '../../messages/body.ts';
import { startingWith } from '../../storage/Store.ts';
import type { Core } from '../stored/Core.ts';
import { openRow, sealRow } from '../stored/sealedRows.ts';
import type { Route } from '../writing/sending.ts';
import { discardDrafts, draftPrefix } from './drafts.ts';

/** A file that waits in the composer. Its description and its bytes are two rows, so a list reads no bytes. */
export interface FileDraft {
  id: string;
  media: FileMedia;
}

export const filesPrefix = (route: Route): string => `${draftPrefix(route)}file/`;

export async function saveFileDraft(
  core: Core,
  route: Route,
  media: FileMedia,
  bytes: Uint8Array,
  signal: AbortSignal,
): Promise<void> {
  // The time comes first, so that files are listed in the order in which they were attached.
  const id = `${filesPrefix(route)}${Date.now()}-${randomId()}/`;
  const changes = [
    await sealRow(core, 'drafts', `${id}about`, JSON.stringify(media)),
    await sealRow(core, 'drafts', `${id}bytes`, bytes),
  ];
  signal.throwIfAborted();
  await core.store.write(changes);
}

export async function listFileDrafts(core: Core, route: Route): Promise<FileDraft[]> {
  const keys = (await core.store.keys('drafts', startingWith(filesPrefix(route)))).map(String);
  const drafts = await Promise.all(
    keys
      .filter((key) => key.endsWith('/about'))
      .map(async (key): Promise<FileDraft[]> => {
        const about = await openRow(core, 'drafts', await core.store.get('drafts', key));
        return about
          ? [{ id: key.slice(0, -'about'.length), media: JSON.parse(toText(about)) as FileMedia }]
          : [];
      }),
  );
  return drafts.flat();
}

export async function readFileDraft(core: Core, { id }: FileDraft): Promise<Uint8Array> {
  const bytes = await openRow(core, 'drafts', await core.store.get('drafts', `${id}bytes`));
  if (bytes) return bytes;
  throw new CountersignError('media-missing', 'The attached file is no longer here. Attach it again.');
}

export function discardFileDraft(core: Core, { id }: FileDraft): Promise<void> {
  return discardDrafts(core, id);
}
