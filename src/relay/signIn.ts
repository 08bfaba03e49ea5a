import { createHash, timingSafeEqual } from 'node:crypto';
import { verify } from '../crypto/signature.ts';
import { readCard, supersedes, type Card } from '../sync/card.ts';
import { challengeText, type ClientFrame } from '../sync/protocol.ts';
import type { Limits, Mailboxes } from './Mailboxes.ts';
import type { Observer } from './Observer.ts';
import type { RefusalCode } from './refusals.ts';

/** What all of a relay's connections share. */
export interface Context {
  mailboxes: Mailboxes;
  limits: Limits;
  observer: Observer;
  /** The origins under which this relay is reached. A request's own `Host` would be whatever a go-between chose. */
  origins: readonly string[];
  token: string | undefined;
}

export function hasToken({ token }: Context, given = ''): boolean {
  const hash = (text: string): Buffer => createHash('sha256').update(text).digest();
  return token === undefined || timingSafeEqual(hash(token), hash(given));
}

/** Gives the card of whoever answered the challenge, having stored it if it is the newest. */
export async function signIn(
  context: Context,
  nonce: string,
  hello: Extract<ClientFrame, { t: 'hello' }>,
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
  await context.mailboxes.putCard(card.id, card.jws);
  return card;
}
