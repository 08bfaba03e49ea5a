import { setRelation } from '../core/identity/choices.ts';
import { updateRelaySecrets } from '../core/identity/relaySecrets.ts';
import type { Core } from '../core/stored/Core.ts';
import { CountersignError } from '../error.ts';
import { readCard, type Card } from './card.ts';
import { Cards } from './Cards.ts';
import { Connection, type OpenSocket } from './Connection.ts';
import type { Invite } from './inviteLink.ts';

/** Fetches someone's card, and checks it against their fingerprint. */
export async function fetchCard(
  { id, relay }: Pick<Invite, 'id' | 'relay'>,
  openSocket: OpenSocket,
  signal?: AbortSignal,
): Promise<Card> {
  signal?.throwIfAborted();
  const connection = new Connection(relay, openSocket);
  const giveUp = (): void => connection.close(signal?.reason as Error);
  signal?.addEventListener('abort', giveUp);
  try {
    const jws = await connection.lookup(id);
    if (jws !== undefined) return await readCard(jws, id);
    throw new CountersignError(
      'bad-invite',
      'The relay does not know this person. Ask them to open Countersign, then try again.',
    );
  } finally {
    signal?.removeEventListener('abort', giveUp);
    connection.close();
  }
}

export async function acceptInvite(
  core: Core,
  id: string,
  { secret, relay }: Invite,
  card: Card,
): Promise<void> {
  await new Cards(core).keep(card);
  await updateRelaySecrets(core, id, ({ introductions }) => ({
    relay,
    introductions: { ...introductions, [card.id]: secret },
  }));
  await setRelation(core, id, card.id, 'accepted');
}
