import type { ReactNode } from 'react';
import type { TimelineItem } from '../../../server/app/vocabulary.ts';
import { useChat } from '../../session/chat/ChatContext.ts';

/** `item` is the day's first message. */
export function DayDivider({
  item,
  tabIndex,
  children,
}: {
  item: TimelineItem;
  tabIndex: number;
  children: ReactNode;
}): ReactNode {
  const { openDialog } = useChat();
  return (
    <h3 className="divider">
      <button
        type="button"
        title="Jump to a date"
        tabIndex={tabIndex}
        onClick={() => 'order' in item && openDialog('date', item)}
      >
        {children}
      </button>
    </h3>
  );
}
