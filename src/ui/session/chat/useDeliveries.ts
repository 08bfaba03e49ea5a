import type { ThreadedEntry } from '../../../server/app/vocabulary.ts';
import { useUsers } from '../people/users.ts';
import { useChat } from './ChatContext.ts';
import { deliveriesOf, type Delivery } from './delivery.ts';

/** For a dialog, which is given a message as it was when it opened, and is drawn again with its chat. */
export function useDeliveries(opened: ThreadedEntry): Delivery[] {
  return useDeliveriesOfEach([opened]).flat();
}

export function useDeliveriesOfEach(opened: readonly ThreadedEntry[]): Delivery[][] {
  const { local } = useUsers();
  const { me, history } = useChat();
  const { items, stages } = history.state;
  return opened.map((entry) => {
    const now = items.find((item): item is ThreadedEntry => 'order' in item && item.order === entry.order);
    return deliveriesOf(stages, now ?? entry, me, local);
  });
}
