import type { View } from '../../../core/reading/groups.ts';
import { findMessage, readAround, type ThreadedEntry } from '../../../core/reading/timeline.ts';
import type { Core } from '../../../core/stored/Core.ts';
import type { Attachment } from '../live/documentJobs.ts';
import { attachmentOf } from './enclosures.ts';

/** What a detached signature would be over: the nearest file that it is named after, or the one that it replies to. */
export async function findCompanion(
  core: Core,
  view: View,
  entry: ThreadedEntry,
): Promise<Attachment | undefined> {
  const content = entry.verified?.content;
  if (content?.kind !== 'file') return undefined;
  const stem = /^(.+)\.(?:p7s|sig|asc|pgp|gpg|cms|pem|der)$/i.exec(content.media.name ?? '')?.[1];
  const answered =
    content.replyTo === undefined ? undefined : attachmentOf(await findMessage(core, view, content.replyTo));
  if (!stem || answered?.media.name === stem) return answered;
  const distance = (position: number): number => Math.abs(position - entry.position);
  const [named] = (await readAround(core, view, entry.position)).items
    .filter((item) => attachmentOf(item)?.media.name === stem)
    .sort((a, b) => distance(a.position) - distance(b.position));
  return attachmentOf(named) ?? answered;
}
