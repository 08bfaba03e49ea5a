import type { Progress } from '../../core/stored/deliveries.ts';
import { findEntry } from '../../core/stored/entries.ts';
import { furthest, saidIn, type VersionVector } from '../../messages/chain.ts';
import { hasLazyReceipts } from '../../rules/receipts.ts';
import { knowsDevices, sinceOf, type Card } from '../card.ts';
import type { Snapshot } from '../Chats.ts';
import type { Own } from '../own/ownCard.ts';
import type { Post } from '../Post.ts';
import { lacksAnything } from './backlog.ts';
import { chainsOf, type Bounds } from './bounds.ts';

/** Up to this size, every two members greet each other and compare what they have. */
const SMALL_GROUP = 8;

/** What one person is owed in one chat. */
export interface Dues {
  /** The sender's own statements that must reach them, and the position of the last. */
  own: VersionVector;
  dueAt: number;
  /** What goes along with those unasked. */
  pushed: VersionVector;
  /** The position of the sender's newest statement that is no receipt. */
  saidAt: number;
  /** They have yet to confirm the sender's card, and should be shown it even if there is nothing else to say. */
  introduce: boolean;
  /** The two compare all that they have. Otherwise each sees only to their own statements. */
  close: boolean;
  unconfirmed: boolean;
  /** The group is large, and only the sender's own statements are in doubt. */
  narrow: boolean;
  /** All that is unconfirmed is someone else's to bring, and probably on its way. */
  secondHand: boolean;
  /** The receiver is a device that this one has just linked, and gets all of the chat unasked. */
  handsOver?: boolean;
}

/** The epoch of the sender's card that someone has to know. The first release does not look for a new sealing key. */
export function epochToKnow(own: Card, theirs: Card | undefined): number {
  return theirs && !knowsDevices(theirs) ? own.epoch : sinceOf(own);
}

/** Whether the user has signed a receipt that a member should have at once: one that may answer what that member wrote. */
export function awaitsReceipt(
  { chat, group }: Snapshot,
  { receipt }: Progress,
  me: string,
  peer: string,
): boolean {
  if (!hasLazyReceipts(group)) return true;
  const at = chat.spoke[peer] ?? 0;
  const isWords = (position: number): boolean => !chat.rosters.includes(position);
  // A change of members is not worth a receipt from each. Whoever has written since then passes them on.
  if (!isWords(at) && Object.values(chat.spoke).some((later) => later > at && isWords(later))) return false;
  return Math.min(at, chat.receipts[me] ?? 0) > (receipt?.at ?? 0);
}

export async function duesOf(
  { core }: Post,
  snapshot: Snapshot,
  bounds: Bounds,
  progress: Progress,
  cards: { own: Own; theirs: Card | undefined },
): Promise<Dues> {
  const { chat, group } = snapshot;
  const { me, peer, ceiling, floor, unaware } = bounds;
  const { members = [], admin } = group?.current ?? {};
  const close = members.length <= SMALL_GROUP || admin === me || admin === peer;
  const eager = awaitsReceipt(snapshot, progress, me, peer);

  const own: VersionVector = {};
  const siblings: VersionVector = {};
  let [dueAt, saidAt] = [0, 0];
  for (const [chain, limit] of Object.entries(chainsOf(ceiling, me))) {
    const head = chat.heads[chain] ?? { seq: limit, id: '' };
    const said = saidIn(head);
    const here = chain === `${me}/${cards.own.chain}`;
    if (!here && cards.own.circle) {
      siblings[chain] = Math.min(limit, hasLazyReceipts(group) ? said.seq : head.seq);
      continue;
    }
    const due = eager ? { seq: head.seq, at: head.at ?? Infinity } : said;
    own[chain] = Math.min(limit, Math.max(due.seq, (here && progress.receipt?.seq) || 0));
    [dueAt, saidAt] = [Math.max(dueAt, due.at), Math.max(saidAt, said.at)];
  }

  // Whoever joined with this card has nothing to tell those whom they never write to. A newer card is news to all.
  const start = close
    ? undefined
    : await findEntry(core.store, bounds.periods[bounds.period]?.start?.id ?? '');
  const epoch = epochToKnow(cards.own, cards.theirs);
  const introduce = progress.knows < epoch && (close || !(Date.parse(start?.arrived ?? '') >= epoch));
  // With a new card the receiver may be on a new device, which has less than they once confirmed.
  const replaced = !!cards.theirs && progress.epoch < sinceOf(cards.theirs) && (close || progress.epoch > 0);
  const has = furthest(floor, progress.confirmed);
  const others = { ...unaware, ...(close && handedBack(snapshot, bounds)) };
  const wide = introduce || replaced || bounds.behind || lacksAnything({ has, owed: others });
  const firstHand = wide || lacksAnything({ has, owed: own });
  return {
    ...{ own, dueAt, saidAt, introduce, close },
    pushed: chainsOf(ceiling, cards.own.circle ? `${me}/${cards.own.chain}` : me),
    unconfirmed: firstHand || lacksAnything({ has, owed: siblings }),
    secondHand: !firstHand,
    narrow: !wide && members.length > SMALL_GROUP,
  };
}

/** The receiver's own statements, which a restored device may lack. A lazy receipt can come by way of someone else. */
function handedBack({ chat, group }: Snapshot, { ceiling, peer }: Bounds): VersionVector {
  const theirs = chainsOf(ceiling, peer);
  if (!hasLazyReceipts(group)) return theirs;
  return Object.fromEntries(
    Object.entries(theirs).map(([chain, seq]) => [
      chain,
      Math.min(seq, saidIn(chat.heads[chain] ?? { seq, id: '' }).seq),
    ]),
  );
}
