import type { TimelineItem } from '../../server/timeline.ts';
import { lengthLabel } from '../controls/time.ts';

/** One line that stands for a message. */
export function summaryOf(item: TimelineItem): string {
  if ('missing' in item) return 'A message is missing';
  const content = item.verified?.content;
  switch (content?.kind) {
    case 'text':
      return content.text.trim().slice(0, 200).toWellFormed();
    case 'voice':
      return `Voice message, ${lengthLabel(content.media.duration)}`;
    case 'unknown':
      return 'A message that needs a newer version of Countersign';
    case undefined:
      return 'A message failed its check';
  }
}
