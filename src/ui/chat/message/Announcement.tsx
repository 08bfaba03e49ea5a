import { useEffect, useState, type ReactNode } from 'react';
import type { ThreadedEntry, TimelineItem } from '../../../server/app/vocabulary.ts';
import { useChat } from '../../session/chat/ChatContext.ts';
import { markOf } from '../../session/chat/mark.ts';
import { statementOf } from '../../session/chat/statementOf.ts';
import { summaryOf } from '../../session/chat/summary.ts';
import { useDeliveries } from '../../session/chat/useDeliveries.ts';
import { calledBy, itemFor } from '../../session/people/calledBy.ts';

/** As in ticks.css. */
const USUAL_WAIT_MS = 1500;

/** What a screen reader says of a new message. */
export function Announcement({ item }: { item: TimelineItem }): ReactNode {
  const { me } = useChat();
  const from = statementOf(item)?.from;
  if (!from || 'missing' in item) return summaryOf(item);
  if (from.id === me.id) return <Departure entry={item} />;
  const plain = statementOf(item)?.type === 'answer' ? 'answer' : 'message';
  const what = item.forward?.original ? 'forward with proof' : plain;
  return `New ${what} from ${calledBy(me, from)}: ${summaryOf(itemFor(me, item))}`;
}

/** It says “Sent” only once that is so. It goes by the message, since a dead connection can long seem alive. */
function Departure({ entry }: { entry: ThreadedEntry }): ReactNode {
  const waiting = markOf(useDeliveries(entry))?.stage === 'waiting';
  const [late, setLate] = useState(false);
  useEffect(() => {
    const timer = setTimeout(() => setLate(true), USUAL_WAIT_MS);
    return () => clearTimeout(timer);
  }, []);
  return waiting ? late && 'Waiting on this device' : 'Sent';
}
