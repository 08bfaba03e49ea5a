import { createHash, timingSafeEqual } from 'node:crypto';
import { verify } from '../crypto/signature.ts';
import { readCard, supersedes, type Card } from '../sync/card.ts';
import { challengeText, type ClientFrame } from '../sync/protocol.ts';
import type { Context } from './Context.ts';
import type { RefusalCode } from './refusals.ts';

/** The part of the room for cards that newcomers may take. The rest lets those who are here change their keys. */
const FOR_NEWCOMERS = 0.9;

/** A card with five devices and a few changes of key. */
const ORDINARY_CARD = 40_000;

export function hasToken({ token }: Pick<Context, 'token'>, given = ''): boolean {
  const hash = (text: string): Buffer => createHash('sha256').update(text).digest();
  return token === undefined || timingSafeEqual(hash(token), hash(given));
}

/** Gives the card and the mailbox of whoever answered the challenge, having stored the card if it is the newest. */
export async function signIn(
  context: Context,
  nonce: string,
  hello: Extract<ClientFrame, { t: 'hello' }>,
  address: string,
): Promise<(Card & { mailbox: string }) | { refused: RefusalCode; card?: string }> {
  if (!hasToken(context, hello.token)) return { refused: 'token-required' };
  if (!context.origins.includes(hello.origin)) return { refused: 'wrong-origin' };
  const card = await readCard(hello.card).catch(() => undefined);
  const key = card?.keyring.current;
  const { mailbox } = card?.boxes.find(({ device }) => device === (hello.device ?? card.device)) ?? {};
  if (!card || !key || !mailbox) return { refused: 'bad-card' };
  if (!(await verify(key, challengeText(hello.origin, nonce, card.id), hello.signature)))
    return { refused: 'bad-signature' };

  const stored = await context.mailboxes.card(card.id);
  if (stored === card.jws) return { ...card, mailbox };
  if (stored !== undefined && !supersedes(card, await readCard(stored)))
    return { refused: 'moved', card: stored };
  const refused = await cardRefusal(context, card.jws, stored, address);
  if (refused) return { refused };
  for (const box of card.boxes.slice(1)) await register(context, box.mailbox, card.id, address);
  await context.mailboxes.putCard(card.id, card.jws);
  return { ...card, mailbox };
}

/** Mail for a mailbox with no card gets only a stray's share, so a further device's has its user's id in that place. */
async function register(context: Context, mailbox: string, user: string, address: string): Promise<void> {
  if (
    (await context.mailboxes.card(mailbox)) === undefined &&
    !(await cardRefusal(context, user, undefined, address))
  )
    await context.mailboxes.putCard(mailbox, user);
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
