import type { PublicKey } from '../crypto/keys.ts';
import { sha256 } from '../crypto/sha256.ts';
import { CountersignError, expected } from '../error.ts';
import { parseStatement, type Party, type Statement } from '../messages/statement.ts';
import { quoted } from '../messages/visible.ts';
import { unknownUser, type Identity } from './Directory.ts';

/** The key that must have signed: both parties are known here, and the key named was the sender's to use. */
export async function senderKey(
  users: readonly Identity[],
  statement: Statement,
  id: string,
): Promise<PublicKey> {
  const key = namedKey(users, statement);
  await find(users, statement.from)?.keyring?.checkStanding(statement, id);
  return key;
}

/** Whether its key has been given up, and its owner does not stand by it. */
export async function isDisowned(
  users: readonly Identity[],
  stored: { id: string; statement: string },
): Promise<boolean> {
  if ((await sha256(stored.statement)) !== stored.id) return false;
  try {
    await senderKey(users, parseStatement(stored.statement), stored.id);
    return false;
  } catch (error) {
    return expected(error).code === 'key-retired';
  }
}

/** The sender's key that a statement names, whether or not it could still sign. */
export function namedKey(users: readonly Identity[], statement: Statement): PublicKey {
  const sender = find(users, statement.from) ?? unknownUser('sender', statement.from.name);
  if (statement.to.roster === undefined && !find(users, statement.to))
    unknownUser('receiver', statement.to.name);
  const key = sender.keyring?.find(statement.key);
  if (!key) throw wrongKey(users, statement.key, sender);
  return key;
}

export function wrongKey(users: readonly Identity[], fingerprint: string, sender: Party): CountersignError {
  const owner = users.find(({ keyring }) => keyring?.find(fingerprint));
  const whose = owner ? `the key of ${quoted(owner.name)}` : 'a key that this Server does not hold';
  return new CountersignError(
    'wrong-key',
    `It claims to be from ${quoted(sender.name)}, but was signed with ${whose}.`,
  );
}

function find(users: readonly Identity[], party: Party): Identity | undefined {
  return users.find(({ id, name }) => id === party.id && name === party.name);
}
