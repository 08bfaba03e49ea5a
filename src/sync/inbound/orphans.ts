import { linksOf } from '../../messages/chain.ts';
import type { Card } from '../card.ts';
import type { Copy } from './Copies.ts';

/**
 * What an author sent from a browser that they have since left, and that still waits here with nothing else resting on it.
 * If the new browser lacks it too, whatever it waits for will never come.
 */
export function orphansOf({ id, device, circle }: Card, copies: readonly Copy[]): Copy[] {
  const chains = circle?.devices.map(({ chain }) => chain) ?? [device];
  const isOrphan = ({ sender, parsed, claim }: Copy): boolean =>
    sender === id && parsed.from.id === id && !chains.includes(parsed.device) && !claim;
  const orphans = copies.filter(isOrphan);
  if (orphans.length === 0) return [];
  const needed = new Set(
    copies.flatMap((each) => (isOrphan(each) ? [] : [each.id, ...linksOf(each.parsed)])),
  );
  return orphans.filter((each) => !needed.has(each.id));
}
