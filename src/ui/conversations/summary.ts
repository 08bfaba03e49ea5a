import { inWords } from '../../messages/inWords.ts';
import type { Spoken } from '../../messages/thread.ts';
import type { TimelineItem } from '../../server/timeline.ts';

/** One line that stands for a message as it is now. */
export function summaryOf(item: TimelineItem): string {
  if ('missing' in item) return 'A message is missing';
  if (!item.verified) return 'A message failed its check';
  if (item.thread?.withdrawn) return 'Withdrawn';
  return oneLine({ ...item.verified, content: item.thread?.content ?? item.verified.content });
}

export function oneLine(spoken: Spoken): string {
  return inWords(spoken).trim().slice(0, 200).toWellFormed();
}
