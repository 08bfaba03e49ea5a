import type { Stage } from '../../../server/app/vocabulary.ts';
import { STAGE_WORDS } from '../../content/message/stageWords.ts';
import type { Delivery } from '../../session/chat/delivery.ts';

/** The receivers of whom the same is known. */
export interface Alike {
  key: string;
  stage: Stage;
  words: string;
  troubled: boolean;
  to: string[];
}

const ORDER: Stage[] = ['waiting', 'sent', 'delivered', 'read'];

/** Those who lack the message come first, and among them those for whom there is a reason. */
export function groupDeliveries(deliveries: readonly Delivery[]): Alike[] {
  const groups = new Map<string, Alike>();
  for (const { to, stage, trouble, here } of deliveries) {
    const words =
      trouble ?? (here && stage !== 'read' ? 'They use this browser.' : STAGE_WORDS[stage].meaning);
    const key = `${stage} ${words}`;
    const group = groups.get(key) ?? { key, stage, words, troubled: !!trouble, to: [] };
    groups.set(key, group);
    group.to.push(to);
  }
  const rank = ({ stage, troubled }: Alike): number => (troubled ? -1 : ORDER.indexOf(stage));
  return [...groups.values()].sort((a, b) => rank(a) - rank(b));
}
