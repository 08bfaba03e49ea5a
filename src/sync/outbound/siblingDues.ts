import { readComing } from '../../core/stored/coming.ts';
import type { Progress } from '../../core/stored/deliveries.ts';
import { furthest, type VersionVector } from '../../messages/chain.ts';
import { EntryRow, wellFormed } from '../../storage/schema.ts';
import { knowsDevices } from '../card.ts';
import type { Snapshot } from '../Chats.ts';
import { deviceIn } from '../own/circle.ts';
import type { Own } from '../own/ownCard.ts';
import type { Post } from '../Post.ts';
import { lacksAnything } from './backlog.ts';
import type { Bounds } from './bounds.ts';
import { wholePart } from './confirmation.ts';
import type { Dues } from './dues.ts';

/** Another of the user's devices is owed all of a chat. It is sent only what nobody else sends it, until it asks. */
export async function siblingDuesOf(
  post: Post,
  { chat }: Snapshot,
  { ceiling }: Bounds,
  progress: Progress,
  { own, device }: { own: Own; device: string },
): Promise<Dues> {
  const { confirmed, ahead, epoch, store } = progress;
  const whole = wholePart(ceiling, await readComing(post.core.store, chat));
  const placed = furthest(confirmed, ahead?.reach ?? {});
  const lacks = (owed: VersionVector): boolean => lacksAnything({ has: placed, owed });
  const unconfirmed = lacks(ceiling) || lacksAnything({ has: confirmed, owed: whole });

  // The device that linked it hands over what was there before, and the others wait to hear what it has.
  const isOld = epoch === 0 && unconfirmed && (await began(post, chat.id)) <= linkedAt(own, device);
  const sponsors = deviceIn(own, device)?.by === own.here;
  const pushed = isOld && !sponsors ? {} : await unsharedIn(post, ceiling, own);
  return {
    ...{ own: pushed, pushed, dueAt: chat.length, saidAt: 0, introduce: false, close: true, narrow: false },
    unconfirmed,
    secondHand: !isOld && !lacks(pushed),
    handsOver: isOld && sponsors && store === '',
  };
}

/** This device's chain, those of this browser's other users, and on the first device those of the first release. */
async function unsharedIn({ core, cards }: Post, ceiling: VersionVector, own: Own): Promise<VersionVector> {
  const unshared: VersionVector = {};
  for (const [chain, seq] of Object.entries(ceiling)) {
    const [author = '', device] = chain.split('/');
    const row = author === own.id ? undefined : await core.directory.row(author).catch(() => undefined);
    const card = row && own.device === own.here ? await cards.inRow(row) : undefined;
    if (row ? row.local || (card && !knowsDevices(card)) : device === own.chain) unshared[chain] = seq;
  }
  return unshared;
}

function linkedAt(own: Own, device: string): number {
  return Math.max(...[device, own.here].map((id) => deviceIn(own, id)?.linked ?? 0));
}

async function began({ core }: Post, chat: string): Promise<number> {
  const [first] = await core.store.list('entries', { index: 'place', from: [chat, 1], limit: 1 });
  return Date.parse(wellFormed(EntryRow, first)?.arrived ?? '') || 0;
}
