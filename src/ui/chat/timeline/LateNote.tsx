import type { ReactNode } from 'react';
import type { TimelineItem } from '../../../server/app/vocabulary.ts';
import { useChat } from '../../session/chat/ChatContext.ts';
import { statementOf } from '../../session/chat/statementOf.ts';
import './late.css';

/** Without it, what stands below could be taken for an answer to a message that had not come. */
export function LateNote({ item, passed }: { item: TimelineItem; passed: number }): ReactNode {
  const mine = statementOf(item)?.from.id === useChat().me.id;
  return (
    <p className="late-note" data-own={mine || undefined}>
      Arrived after the next {passed > 1 ? `${passed} messages` : 'message'}
    </p>
  );
}
