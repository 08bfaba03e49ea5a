import type { Content } from './body.ts';
import { lengthLabel } from './duration.ts';

/** What a message says or, if it is not text, what it is. */
export function inWords(content: Content): string {
  switch (content.kind) {
    case 'text':
      return content.text;
    case 'voice':
      return `Voice message, ${lengthLabel(content.media.duration)}`;
    case 'receipt':
      return 'Read receipt';
    case 'unknown':
      return 'This message needs a newer version of Countersign.';
  }
}
