import { randomId } from '../../crypto/bytes.ts';
import { verify } from '../../crypto/signature.ts';
import { parseBody } from '../../messages/body.ts';
import { toPayload } from '../../messages/conversion.ts';
import type { Message } from '../../messages/Message.ts';
import { parseStatement, type Unsigned } from '../../messages/statement.ts';
import { submit, takeTurn, type Outcome, type Turn } from '../admission/submission.ts';
import { rememberStored, storedAs } from '../reading/storedMessages.ts';
import type { Core } from '../stored/Core.ts';
import { named } from '../stored/Directory.ts';
import { claimOf, compose, routeOf } from './sending.ts';

const OFFERS_KEPT = 32;

/**
 * What each message was offered as, newest first. A signer may take its time, and by then a new statement
 * would differ in `seen`, so the one that was signed has to be remembered.
 */
const offers = new WeakMap<Message, { salt: string; statements: Unsigned[] }>();

export function statementFor(core: Core, message: Message): Promise<string> {
  return takeTurn(core, async (turn) => {
    routeOf(turn.users, message);
    const unsigned = await current(turn, message);
    // Nobody should sign what can only be refused.
    parseBody(parseStatement(unsigned.statement).type, unsigned.body);
    offersOf(message).statements.unshift(unsigned);
    core.offered.unshift({ statement: unsigned.statement, body: unsigned.body });
    core.offered.splice(OFFERS_KEPT);
    return unsigned.statement;
  });
}

export async function submitSigned(core: Core, message: Message, signature: string): Promise<Outcome> {
  let unsigned: Unsigned | undefined;
  const outcome = await submit(core, claimOf(message), async (turn) => {
    unsigned = (await signedOffer(turn, message, signature)) ?? (await current(turn, message));
    // A caller in plain JavaScript may pass anything, and is owed a refusal all the same.
    return { ...unsigned, signature: typeof signature === 'string' ? signature : '' };
  });
  if (outcome.accepted && unsigned) rememberStored(core, message, unsigned);
  return outcome;
}

async function current(turn: Turn, message: Message): Promise<Unsigned> {
  const known = storedAs(turn.core, message);
  if (known) return known;
  return compose(turn, routeOf(turn.users, message), {
    ...(await toPayload(message)),
    salt: offersOf(message).salt,
  });
}

/** The offer that the signature fits or, to explain a refusal by, the newest. */
async function signedOffer(
  { users }: Turn,
  message: Message,
  signature: string,
): Promise<Unsigned | undefined> {
  const { statements } = offersOf(message);
  const key = named(users, message.getSender())?.key;
  for (const offer of statements) {
    if (key && (await verify(key, offer.statement, signature))) return offer;
  }
  return statements[0];
}

function offersOf(message: Message): { salt: string; statements: Unsigned[] } {
  const known = offers.get(message) ?? { salt: randomId(), statements: [] };
  offers.set(message, known);
  return known;
}
