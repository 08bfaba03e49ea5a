import { setRelation } from '../core/identity/choices.ts';
import { updateRelaySecrets, type RelayAddress } from '../core/identity/relaySecrets.ts';
import type { Core } from '../core/stored/Core.ts';
import { CountersignError } from '../error.ts';
import { readCard, type Card } from './card.ts';
import { Cards } from './Cards.ts';
import { Connection, type OpenSocket } from './relays/Connection.ts';
import type { Invite } from './inviteLink.ts';
import { systemClock } from './time/Clock.ts';

/** Fetches someone's card, and checks it against their fingerprint. */
export async function fetchCard(
  { id, relay }: Pick<Invite, 'id' | 'relay'>,
  openSocket: OpenSocket,
  signal?: AbortSignal,
): Promise<Card> {
  signal?.throwIfAborted();
  const connection = new Connection(relay.url, { openSocket, clock: systemClock });
  const giveUp = (): void => connection.close(signal?.reason as Error);
  signal?.addEventListener('abort', giveUp);
  try {
    await connection.nonce();
    const { head } = await connection.request({ t: 'lookup', id, token: relay.token });
    if (head.t === 'card' && head.card !== undefined) return await readCard(head.card, id);
    throw new CountersignError(
      'bad-invite',
      'The relay does not know this person. Ask them to open Countersign, then try again.',
    );
  } finally {
    signal?.removeEventListener('abort', giveUp);
    connection.close();
  }
}

/** `own` is the relay that the user is on. They stay there, and take the invite's only if they have none. */
export async function acceptInvite(
  core: Core,
  id: string,
  { secret, relay }: Invite,
  card: Card,
  own: RelayAddress | undefined,
): Promise<void> {
  await new Cards(core).keep(card);
  const home = own && own.url !== relay.url ? own : { ...relay, token: relay.token ?? own?.token };
  await updateRelaySecrets(core, id, ({ introductions, routes }) => ({
    relay: home,
    introductions: { ...introductions, [card.id]: secret },
    ...(home.url !== relay.url && { routes: { ...routes, [card.id]: relay } }),
  }));
  await setRelation(core, id, card.id, 'accepted');
}
