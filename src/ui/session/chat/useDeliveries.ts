import type { ThreadedEntry } from '../../../server/app/vocabulary.ts';
import { useUsers } from '../people/users.ts';
import { useChat } from './ChatContext.ts';
import { deliveriesOf, type Delivery } from './delivery.ts';

/** For a dialog, which is given a message as it was when it opened, and is drawn again with its chat. */
export function useDeliveries(opened: ThreadedEntry): Delivery[] {
  const { me, history } = useChat();
  const { items, stages } = history.state;
  const now = items.find((item): item is ThreadedEntry => 'order' in item && item.order === opened.order);
  return deliveriesOf(stages, now ?? opened, me, useUsers().local);
}
