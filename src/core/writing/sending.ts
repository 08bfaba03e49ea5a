import { randomId } from '../../crypto/bytes.ts';
import type { SigningKey } from '../../crypto/keys.ts';
import { sha256 } from '../../crypto/sha256.ts';
import { sign } from '../../crypto/signature.ts';
import { CountersignError } from '../../error.ts';
import { toCanonical } from '../../messages/canonical.ts';
import { chainOf, chatOf } from '../../messages/chain.ts';
import { toPayload, type Payload } from '../../messages/conversion.ts';
import { Message } from '../../messages/Message.ts';
import {
  STATEMENT_VERSION,
  type Envelope,
  type Party,
  type Recipient,
  type Statement,
  type Unsigned,
} from '../../messages/statement.ts';
import { nextLink } from '../../rules/links.ts';
import { submit, type Outcome, type Turn } from '../admission/submission.ts';
import type { Core, Rejection } from '../stored/Core.ts';
import { named, unknownUser, withId, type Identity } from '../stored/Directory.ts';

export interface Route {
  from: Party;
  to: Recipient;
}

/** Sends a message between the users that it names. Without `signingKey`, the sender's stored key signs. */
export function send(core: Core, message: Message, signingKey?: () => Promise<SigningKey>): Promise<Outcome> {
  return submit(core, claimOf(message), async (turn) => {
    const route = routeOf(turn.users, message);
    return signed(turn, route, await toPayload(message), await signingKey?.());
  });
}

/**
 * Sends between parties known by id, which is exact even where two share a name. Gives the statement's id, or
 * throws the Server's reason for refusing it. It can be cancelled until it commits.
 */
export async function deliver(
  core: Core,
  route: Route,
  payload: (turn: Turn) => Payload | Promise<Payload>,
  signal?: AbortSignal,
): Promise<string> {
  const claim = { sender: route.from.name, receiver: route.to.name };
  const outcome = await submit(core, claim, async (turn) => signed(turn, route, await payload(turn)), signal);
  if (outcome.accepted) return outcome.id;
  throw new CountersignError(outcome.rejection.code, outcome.rejection.message);
}

export async function signed(
  turn: Turn,
  route: Route,
  payload: Payload,
  given?: SigningKey,
): Promise<Envelope> {
  const key = given ?? (await turn.core.directory.signingKey(withId(turn.users, 'sender', route.from)));
  const unsigned = await compose(turn, route, payload, key.publicKey.fingerprint);
  await turn.staging.expect(unsigned.statement);
  return { ...unsigned, signature: await sign(key, unsigned.statement) };
}

/** The statement that would put a payload next in its sender's chain. */
export async function compose(
  { core, users, staging }: Turn,
  { from, to }: Route,
  { type, fields, media, target, names, salt = randomId(), time = Date.now() }: Payload,
  key?: string,
): Promise<Unsigned> {
  const body = toCanonical({ ...fields, salt });
  const [device, { heads, branches }, hash] = await Promise.all([
    core.device(),
    staging.chat(chatOf({ from, to })),
    sha256(body),
  ]);
  const group = to.roster === undefined ? undefined : await staging.group(to.id);
  const statement: Statement = {
    v: STATEMENT_VERSION,
    type,
    from: { id: from.id, name: from.name },
    to: { id: to.id, name: group?.current?.name ?? to.name, roster: group?.inForce ?? to.roster },
    key: key ?? withId(users, 'sender', from).keyring?.keys.at(-1)?.fingerprint ?? from.id,
    device,
    ...nextLink(heads, chainOf({ from, device }), {
      branches,
      opening: group?.opening,
      passOn: type === 'roster',
      names,
    }),
    target,
    time: new Date(time).toISOString(),
    body: hash,
  };
  return { statement: toCanonical(statement), body, media };
}

export function claimOf(message: Message): Pick<Rejection, 'sender' | 'receiver'> {
  if (!(message instanceof Message))
    throw new CountersignError('invalid-argument', 'The message must be a Message.');
  return { sender: message.getSender(), receiver: message.getReceiver() };
}

export function routeOf(users: readonly Identity[], message: Message): Route {
  const { sender, receiver } = claimOf(message);
  return {
    from: named(users, sender) ?? unknownUser('sender', sender),
    to: named(users, receiver) ?? unknownUser('receiver', receiver),
  };
}
