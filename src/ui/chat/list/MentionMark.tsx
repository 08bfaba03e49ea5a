import type { ReactNode } from 'react';
import type { Conversation, Identity } from '../../../server/app/vocabulary.ts';
import { useIsMentioned } from '../../session/chat/useMentions.ts';
import '../../kit/controls/unreadCount.css';

export function MentionMark({ me, conversation }: { me: Identity; conversation: Conversation }): ReactNode {
  return (
    useIsMentioned(me, conversation) && (
      <span className="unread-count mention-mark" role="img" aria-label="Mentions you" title="Mentions you">
        @
      </span>
    )
  );
}
