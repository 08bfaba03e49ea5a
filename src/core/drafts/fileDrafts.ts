import { randomId } from '../../crypto/bytes.ts';
import { CountersignError } from '../../error.ts';
import type { FileMedia } from '../../messages/body.ts';
import { startingWith } from '../../storage/Store.ts';
import type { Core } from '../stored/Core.ts';
import { openJsonRow, openRow, sealRow } from '../stored/sealedRows.ts';
import type { Route } from '../writing/sending.ts';
import { discardDrafts, draftPrefix } from './drafts.ts';

/** A file that waits in the composer. Its description and its bytes are two rows, so a list reads no bytes. */
export interface FileDraft {
  id: string;
  /** What would be sent now. */
  media: FileMedia;
  privacy?: Privacy;
}

/** What a file's metadata gives away. `original` is a cleaned picture whose sender chose to undo that. */
export type Privacy = 'removed' | 'original' | 'unremovable' | 'place';

export interface Attached {
  media: FileMedia;
  bytes: Uint8Array;
  privacy?: Privacy;
  /** The picture as it was before it was cleaned. */
  original?: { media: FileMedia; bytes: Uint8Array };
}

/** A third row, for a file whose metadata the sender is told of. */
interface PrivacyRow {
  v: 1;
  privacy: Privacy;
  original?: FileMedia;
}

export const filesPrefix = (route: Route): string => `${draftPrefix(route)}file/`;

export async function saveFileDraft(
  core: Core,
  route: Route,
  { media, bytes, privacy, original }: Attached,
  signal: AbortSignal,
): Promise<void> {
  // The time comes first, so that files are listed in the order in which they were attached.
  const id = `${filesPrefix(route)}${Date.now()}-${randomId()}/`;
  const changes = [
    await sealRow(core, 'drafts', `${id}about`, JSON.stringify(media)),
    await sealRow(core, 'drafts', `${id}bytes`, bytes),
  ];
  if (privacy) changes.push(await sealPrivacy(core, id, { v: 1, privacy, original: original?.media }));
  if (original) changes.push(await sealRow(core, 'drafts', `${id}original`, original.bytes));
  signal.throwIfAborted();
  await core.store.write(changes);
}

export async function listFileDrafts(core: Core, route: Route): Promise<FileDraft[]> {
  const keys = (await core.store.keys('drafts', startingWith(filesPrefix(route)))).map(String);
  const drafts = await Promise.all(
    keys
      .filter((key) => key.endsWith('/about'))
      .map(async (key): Promise<FileDraft[]> => {
        const id = key.slice(0, -'about'.length);
        const about = (await readJson(core, key)) as FileMedia | undefined;
        const { privacy, original } = (await readPrivacy(core, id)) ?? {};
        return about ? [{ id, media: (privacy === 'original' && original) || about, privacy }] : [];
      }),
  );
  return drafts.flat();
}

export async function readFileDraft(core: Core, { id, privacy }: FileDraft): Promise<Uint8Array> {
  const key = id + (privacy === 'original' ? 'original' : 'bytes');
  const bytes = await openRow(core, 'drafts', await core.store.get('drafts', key));
  if (bytes) return bytes;
  throw new CountersignError('media-missing', 'The attached file is no longer here. Attach it again.');
}

export function discardFileDraft(core: Core, { id }: FileDraft): Promise<void> {
  return discardDrafts(core, id);
}

/** Only a picture that was cleaned has the choice. */
export async function chooseOriginal(core: Core, { id }: FileDraft, wanted: boolean): Promise<void> {
  const row = await readPrivacy(core, id);
  if (row?.original)
    await core.store.write([
      await sealPrivacy(core, id, { ...row, privacy: wanted ? 'original' : 'removed' }),
    ]);
}

function sealPrivacy(core: Core, id: string, row: PrivacyRow): ReturnType<typeof sealRow> {
  return sealRow(core, 'drafts', `${id}privacy`, JSON.stringify(row));
}

function readPrivacy(core: Core, id: string): Promise<PrivacyRow | undefined> {
  return readJson(core, `${id}privacy`) as Promise<PrivacyRow | undefined>;
}

async function readJson(core: Core, key: string): Promise<unknown> {
  return openJsonRow(core, 'drafts', await core.store.get('drafts', key));
}
