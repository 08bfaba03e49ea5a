import { readRelaySecrets } from '../../core/identity/relaySecrets.ts';
import type { Progress } from '../../core/stored/deliveries.ts';
import type { SigningKey } from '../../crypto/keys.ts';
import { sinceOf, takesParcels, type Card } from '../card.ts';
import { MAX_RELAYS, type Header } from '../packet.ts';
import { signPass } from '../pass.ts';
import type { Post } from '../Post.ts';
import type { Line } from '../relays/Line.ts';
import { epochToKnow } from './dues.ts';
import type { Way } from './Way.ts';

/** A longer card is not sent along. Its receiver looks it up. */
const MAX_CARD_IN_PACKET = 50_000;

/**
 * What a packet says of its sender until the receiver has confirmed their card, or after the receiver has a new one.
 * Contacts go on until each has the other's pass.
 */
export async function introductionFor(
  { core, user }: Post,
  { own, to, dues, snapshot }: Way,
  { knows, epoch, pass, lacksPass }: Progress,
  { home, key }: { home: Line; key: SigningKey },
): Promise<Partial<Header>> {
  const unknown = knows < epochToKnow(own, to) || (epoch > 0 && epoch < sinceOf(to));
  // In a large group it would be most of the packet, and the relay that takes the packet has it too.
  const card = unknown && own.jws.length <= MAX_CARD_IN_PACKET && dues?.close !== false ? own.jws : undefined;
  const exchanging = lacksPass ?? (pass === undefined && takesParcels(to));
  if (snapshot.group || !(unknown || exchanging)) return { card };
  const row = await core.directory.row(user);
  return {
    card,
    invite: (await readRelaySecrets(core, row)).introductions[to.id],
    home: home.session && { ...home.address, store: home.session.store },
    pass: await signPass(key, user, to.id),
    yourPass: pass,
  };
}

/** The relays at which a newcomer can find the cards of a group's members. */
export async function relaysOf({ cards, chats }: Post, own: Card, chat: string): Promise<string[]> {
  const relays = new Set([own.relay]);
  for (const { id } of (await chats.read(chat)).group?.current?.members ?? [])
    relays.add((await cards.of(id))?.relay);
  return [...relays].flatMap((url) => url ?? []).slice(0, MAX_RELAYS);
}
