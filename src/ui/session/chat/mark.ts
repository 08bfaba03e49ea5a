import type { Stage } from '../../../server/app/vocabulary.ts';
import { hasArrived, type Delivery } from './delivery.ts';

/** What stands beside a message's time. */
export interface Mark {
  stage: Stage;
  /** With several receivers: how many the stage is true of, as `2/3`, and all of it in words. */
  count?: string;
  label?: string;
}

/** It never claims more than is known: it turns to read only when all whom it counts have read. */
export function markOf(deliveries: readonly Delivery[]): Mark | undefined {
  const all = deliveries.length;
  const at = (stage: Stage): number => deliveries.filter((each) => each.stage === stage).length;
  const [have, read, sent] = [deliveries.filter(hasArrived).length, at('read'), at('sent')];
  const mark = (stage: Stage, label: string, count?: number): Mark =>
    all > 1 ? { stage, label, ...(count && { count: `${count}/${all}` }) } : { stage };

  // Between users of one browser there is no journey, only being read.
  if (deliveries.every(({ here }) => here))
    return read > 0 ? mark('read', `Read by ${read} of ${all}`, read) : undefined;
  if (have === 0)
    return sent > 0 ? mark('sent', `Sent to ${sent} of ${all}, not delivered yet`) : { stage: 'waiting' };
  if (read === have) return mark('read', `Read by ${read} of ${all}`, read);
  return mark('delivered', `Delivered to ${have} of ${all}${read > 0 ? `, read by ${read}` : ''}`, have);
}
