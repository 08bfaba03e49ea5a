import { createHash, timingSafeEqual } from 'node:crypto';
import { verify } from '../crypto/signature.ts';
import { readCard, supersedes, type Card } from '../sync/card.ts';
import { challengeText, type ClientFrame } from '../sync/protocol.ts';
import type { Context } from './Context.ts';
import type { RefusalCode } from './refusals.ts';

/** The part of the room for cards that newcomers may take. The rest lets those who are here change their keys. */
const FOR_NEWCOMERS = 0.9;

/** A card with a few changes of key. */
const ORDINARY_CARD = 20_000;

export function hasToken({ token }: Context, given = ''): boolean {
  const hash = (text: string): Buffer => createHash('sha256').update(text).digest();
  return token === undefined || timingSafeEqual(hash(token), hash(given));
}

/** Gives the card of whoever answered the challenge, having stored it if it is the newest. */
export async function signIn(
  context: Context,
  nonce: string,
  hello: Extract<ClientFrame, { t: 'hello' }>,
  address: string,
): Promise<Card | { refused: RefusalCode; card?: string }> {
  if (!hasToken(context, hello.token)) return { refused: 'token-required' };
  if (!context.origins.includes(hello.origin)) return { refused: 'wrong-origin' };
  const card = await readCard(hello.card).catch(() => undefined);
  const key = card?.keyring.current;
  if (!card || !key) return { refused: 'bad-card' };
  if (!(await verify(key, challengeText(hello.origin, nonce, card.id), hello.signature)))
    return { refused: 'bad-signature' };

  const stored = await context.mailboxes.card(card.id);
  if (stored === card.jws) return card;
  if (stored !== undefined && !supersedes(card, await readCard(stored)))
    return { refused: 'moved', card: stored };
  const refused = await cardRefusal(context, card.jws, stored, address);
  if (refused) return { refused };
  await context.mailboxes.putCard(card.id, card.jws);
  return card;
}

async function cardRefusal(
  { mailboxes, limits, entrance }: Context,
  card: string,
  stored: string | undefined,
  address: string,
): Promise<RefusalCode | undefined> {
  const growth = card.length - (stored?.length ?? 0);
  if (growth <= 0) return undefined;
  const room = limits.cards * (stored === undefined ? FOR_NEWCOMERS : 1);
  if ((await mailboxes.cardBytes()) + growth > room) return 'cards-full';
  // Whoever is here already can replace a stolen key, whatever others at their address have done.
  const ordinary = stored !== undefined && card.length <= ORDINARY_CARD;
  return ordinary || entrance.takeCard(address, growth) ? undefined : 'address-cards';
}
