import { useId, type ReactNode } from 'react';
import type { ThreadedEntry } from '../../../server/app/vocabulary.ts';
import { useDeliveries } from '../../session/chat/useDeliveries.ts';
import { DeliveryGroup } from './DeliveryGroup.tsx';
import { groupDeliveries } from './groupDeliveries.ts';
import './deliveries.css';

/** Who has the user's own message, and why the others do not. */
export function Deliveries({ entry }: { entry: ThreadedEntry }): ReactNode {
  const heading = useId();
  const groups = groupDeliveries(useDeliveries(entry));
  if (groups.length === 0) return null;
  return (
    <section className="deliveries" aria-labelledby={heading}>
      <h3 id={heading}>Delivery{(entry.thread?.versions.length ?? 0) > 1 && ' of the newest version'}</h3>
      {groups.map((group) => (
        <DeliveryGroup key={group.key} group={group} />
      ))}
    </section>
  );
}
