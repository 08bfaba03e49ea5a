import { readComing } from '../../core/stored/coming.ts';
import type { Core } from '../../core/stored/Core.ts';
import { siblingDevice } from '../../core/stored/deliveries.ts';
import { chainOf, type VersionVector } from '../../messages/chain.ts';
import type { Signed } from '../../rules/history.ts';
import type { Snapshot } from '../Chats.ts';
import { MAX_NEEDS, type Header } from '../packet.ts';
import { chainsOf, type Bounds } from './bounds.ts';

/** With more chains than this, a packet confirms only its sender's and receiver's, unless they have asked for all. */
const FEW_CHAINS = 12;

/** What a packet says has been stored here. A statement of the receiver's whose body is still on its way is not yet. */
export async function confirmationFor(
  { store }: Core,
  { chat }: Snapshot,
  { me, peer, reach: all }: Bounds,
  { whole }: { whole: boolean },
): Promise<Pick<Header, 'reach' | 'ahead'>> {
  const theirs = siblingDevice(peer) ? all : chainsOf(all, peer);
  const placed = whole || Object.keys(all).length <= FEW_CHAINS ? all : { ...chainsOf(all, me), ...theirs };
  const coming = (await readComing(store, chat)).filter(({ statement }) => chainOf(statement) in theirs);
  const reach = wholePart(placed, coming);
  const ahead = coming.length > 0 && coming.length <= MAX_NEEDS;
  return { reach, ahead: ahead ? { reach: theirs, without: coming.map(({ id }) => id) } : undefined };
}

/** Each chain up to the first of these statements. */
export function wholePart(vector: VersionVector, coming: readonly Signed[]): VersionVector {
  const whole = { ...vector };
  for (const { statement } of coming)
    whole[chainOf(statement)] = Math.min(whole[chainOf(statement)] ?? 0, statement.seq - 1);
  return whole;
}
