import type { PublicKey } from '../../crypto/keys.ts';
import { CountersignError } from '../../error.ts';
import type { Keyring } from '../../messages/Keyring.ts';
import type { Party, Statement } from '../../messages/statement.ts';
import { quoted } from '../../messages/visible.ts';
import { unknownUser, type Identity } from '../stored/Directory.ts';

/** The sender's key that a statement names, whether or not it could still sign. Both parties must be known here. */
export function signerOf(
  users: readonly Identity[],
  statement: Statement,
): { key: PublicKey; keyring: Keyring } {
  const { from, to } = statement;
  // In a group the id is enough, since a statement under a false name may have to hold its place.
  const sender =
    (to.roster === undefined ? find(users, from) : users.find(({ id }) => id === from.id)) ??
    unknownUser('sender', from.name);
  if (to.roster === undefined && !find(users, to)) unknownUser('receiver', to.name);
  const { keyring } = sender;
  const key = keyring?.findAnywhere(statement.key);
  if (!keyring || !key) throw wrongKey(users, statement.key, sender);
  return { key, keyring };
}

/** A user has one name for life. */
export function misnamed(users: readonly Identity[], { from }: Statement): CountersignError | undefined {
  if (find(users, from)) return undefined;
  return new CountersignError('unknown-sender', `The sender is known here, but not as ${quoted(from.name)}.`);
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
