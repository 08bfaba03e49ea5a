import { secretsOf, updateRelaySecrets, type RelayAddress } from '../../core/identity/relaySecrets.ts';
import type { Core } from '../../core/stored/Core.ts';
import { knowsDevices, type Card } from '../card.ts';
import type { Post } from '../Post.ts';
import { ownCard, type Own } from './ownCard.ts';
import { renewalOf } from './sealingKeys.ts';

/**
 * The card for a user whom their own relay has just welcomed: with that relay, and with today's sealing key. Made any sooner,
 * it would have taken the user back unasked from a device that they have moved to.
 */
export async function settledCard({ core, user, clock }: Post, { url }: RelayAddress): Promise<Own> {
  const [card, secrets] = [await ownCard(core, user), await secretsOf(core, user)];
  // Linked devices may each have their own address for one relay, so only a change of address is a move.
  const moves = card.relay !== url && (!card.circle || (secrets.home?.url ?? url) !== url);
  const settled = Math.max(clock.now(), (card.circle?.settled ?? 0) + 1);
  return ownCard(core, user, {
    renew: renewalOf(secrets, clock.now()) <= clock.now(),
    ...((moves || !knowsDevices(card)) && {
      moveTo: url,
      circle: card.circle && { ...card.circle, settled },
    }),
  });
}

export async function notePublished(core: Core, { id, keyRecords }: Card): Promise<void> {
  await updateRelaySecrets(core, id, ({ seat }) => ({
    seat: seat && { ...seat, published: keyRecords.length },
  }));
}
