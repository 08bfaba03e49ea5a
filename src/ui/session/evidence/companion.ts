import type { Attachment } from '../../../server/app/jobs/documentJobs.ts';
import { Messages } from '../../../server/app/Messages.ts';
import { Pages } from '../../../server/app/Pages.ts';
import type { ThreadedEntry, View } from '../../../server/app/vocabulary.ts';
import type { Server } from '../../../server/Server.ts';
import { attachmentOf } from './enclosures.ts';

/** What a detached signature would be over: the nearest file that it is named after, or the one that it replies to. */
export async function findCompanion(
  server: Server,
  view: View,
  entry: ThreadedEntry,
): Promise<Attachment | undefined> {
  const content = entry.verified?.content;
  if (content?.kind !== 'file') return undefined;
  const stem = /^(.+)\.(?:p7s|sig|asc|pgp|gpg|cms|pem|der)$/i.exec(content.media.name ?? '')?.[1];
  const answered =
    content.replyTo === undefined
      ? undefined
      : attachmentOf(await new Messages(server, view).find(content.replyTo));
  if (!stem || answered?.media.name === stem) return answered;
  const distance = (position: number): number => Math.abs(position - entry.position);
  const [named] = (await new Pages(server, view).around(entry.position)).items
    .filter((item) => attachmentOf(item)?.media.name === stem)
    .sort((a, b) => distance(a.position) - distance(b.position));
  return attachmentOf(named) ?? answered;
}
