import type { Staging } from '../../core/admission/Staging.ts';
import { linksOf } from '../../messages/chain.ts';
import { Gap, type Provenance } from '../../rules/placement.ts';
import type { Copy } from './Copies.ts';

/**
 * What another of the user's devices has admitted is taken like a backup of theirs: its signature is checked, and its place
 * is that device's word. Unlike a backup it may come out of order, so it waits for all that the device has.
 */
export async function asMirrored(
  staging: Staging,
  { parsed, early, held, lapsed, outside = [] }: Copy,
  lacks: (id: string) => boolean,
): Promise<Provenance> {
  const missing: string[] = [];
  for (const link of linksOf(parsed))
    if (!outside.includes(link) && !(await staging.find(link))) missing.push(link);
  const awaited = missing.filter((link) => !lacks(link));
  if (awaited.length > 0) throw new Gap('The device had seen a message that has not arrived here.', awaited);
  return { from: 'backup', early, held, lapsed, opens: outside.length > 0, afterLoss: missing.length > 0 };
}
