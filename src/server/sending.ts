import { randomId } from '../crypto/bytes.ts';
import type { SigningKey } from '../crypto/keys.ts';
import { sha256 } from '../crypto/sha256.ts';
import { sign } from '../crypto/signature.ts';
import { toCanonical } from '../messages/canonical.ts';
import { chainOf, chatOf, nextLink } from '../messages/chain.ts';
import { toBody } from '../messages/conversion.ts';
import { createdAt, type Message } from '../messages/Message.ts';
import { STATEMENT_VERSION, type Envelope, type Party, type Statement } from '../messages/statement.ts';
import type { Core, Rejection } from './Core.ts';
import { named, unknownUser, type Identity } from './Directory.ts';
import { submit, type Outcome, type Turn } from './submission.ts';

export type Unsigned = Omit<Envelope, 'signature'>;

/** Signs a message and submits it. Without `signingKey`, the sender's stored key signs. */
export function send(core: Core, message: Message, signingKey?: () => Promise<SigningKey>): Promise<Outcome> {
  return submit(core, claimOf(message), async (turn) => {
    const { from } = partiesOf(turn.users, message);
    const key = await (signingKey ? signingKey() : core.directory.signingKey(from));
    const unsigned = await compose(turn, message, { key: key.publicKey.fingerprint });
    return { ...unsigned, signature: await sign(key, unsigned.statement) };
  });
}

/** The statement that would put a message next in its sender's chain. */
export async function compose(
  { core, users, admission }: Turn,
  message: Message,
  { key, salt = randomId() }: { key?: string; salt?: string } = {},
): Promise<Unsigned> {
  const { from, to } = partiesOf(users, message);
  const { body, media } = await toBody(message, salt);
  const device = await core.device();
  const { heads } = await admission.chat(chatOf({ from, to }));
  const statement: Statement = {
    v: STATEMENT_VERSION,
    type: message.getType().toWellFormed(),
    from: partyOf(from),
    to: partyOf(to),
    key: key ?? from.key?.fingerprint ?? from.id,
    device,
    ...nextLink(heads, chainOf({ from, device })),
    time: new Date(createdAt(message)).toISOString(),
    body: await sha256(body),
  };
  return { statement: toCanonical(statement), body, media };
}

export function claimOf(message: Message): Pick<Rejection, 'sender' | 'receiver'> {
  return { sender: message.getSender(), receiver: message.getReceiver() };
}

function partiesOf(users: readonly Identity[], message: Message): { from: Identity; to: Identity } {
  const { sender, receiver } = claimOf(message);
  return {
    from: named(users, sender) ?? unknownUser('sender', sender),
    to: named(users, receiver) ?? unknownUser('receiver', receiver),
  };
}

function partyOf({ name, id }: Party): Party {
  return { name, id };
}
