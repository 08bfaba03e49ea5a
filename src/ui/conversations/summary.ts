import { inWords } from '../../messages/inWords.ts';
import type { TimelineItem } from '../../server/timeline.ts';

/** One line that stands for a message. */
export function summaryOf(item: TimelineItem): string {
  if ('missing' in item) return 'A message is missing';
  return item.verified
    ? inWords(item.verified.content).trim().slice(0, 200).toWellFormed()
    : 'A message failed its check';
}
