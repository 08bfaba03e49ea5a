import type { Attachment, Enclosure } from '../../../server/app/jobs/documentJobs.ts';
import type { ThreadedEntry, TimelineItem } from '../../../server/app/vocabulary.ts';

const PASTED = /-----BEGIN PGP (SIGNED )?MESSAGE-----/;

/** The file in a message, or its text if a signed block was pasted there. */
export function enclosureOf({ verified, thread, forward }: ThreadedEntry): Enclosure | undefined {
  const content = thread?.withdrawn ? undefined : (forward?.original ?? thread)?.content;
  if (verified && content?.kind === 'file') return { id: verified.id, media: content.media };
  return content?.kind === 'text' && PASTED.test(content.text) ? { text: content.text } : undefined;
}

export function attachmentOf(item: TimelineItem | undefined): Attachment | undefined {
  const enclosure = item && 'verdict' in item ? enclosureOf(item) : undefined;
  return enclosure && 'media' in enclosure ? enclosure : undefined;
}
