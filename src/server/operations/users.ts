import type { KeyOptions } from '../../core/identity/KeyOptions.ts';
import { outsideKey } from '../../core/identity/outsideKey.ts';
import { register } from '../../core/identity/registration.ts';
import type { Core } from '../../core/stored/Core.ts';
import { named } from '../../core/stored/Directory.ts';
import type { Party } from '../../messages/statement.ts';
import { fieldsIn, optionsIn, stringIn, wrongArgument } from './arguments.ts';
import { attachKey } from './attachKey.ts';

export async function createUser(core: Core, name: string, options: unknown): Promise<Party> {
  const party = await register(core, name, keyOptionsIn(options));
  // So that a User who is constructed by this name knows their id.
  await core.directory.rows();
  return party;
}

export async function findUser(core: Core, name: unknown, options: unknown): Promise<Party | undefined> {
  const { signer } = keyOptionsIn(optionsIn(options, ['signer']));
  const wanted = stringIn(name, 'name');
  const own = (await core.directory.all()).filter(({ local }) => local);
  const user = own.find(({ id }) => id === wanted) ?? named(own, wanted);
  if (user && signer) attachKey(core, user, await outsideKey(signer));
  return user;
}

export async function replaceKey(core: Core, me: Party, options: unknown): Promise<void> {
  const next = keyOptionsIn(options);
  const row = await core.directory.row(me.id);
  const { key } = await core.directory.identity(row);
  // Whoever keeps their key outside would not expect the next one to be made and stored here.
  if (key && !row.privateKey && !next.signer && next.privateKey === undefined)
    throw wrongArgument('signer', 'given, or `privateKey`, since this user’s key is not stored here');
  const { changeKey } = await import('../../core/writing/keyChanges.ts');
  await changeKey(core, me, { next });
}

export async function publicKeys({ directory }: Core): Promise<Map<string, string>> {
  const users = await directory.all();
  return new Map(
    users.flatMap((user) =>
      user.key && named(users, user.name) === user ? [[user.name, user.key.pem]] : [],
    ),
  );
}

/** Other fields pass, so that a whole key pair can be given. */
function keyOptionsIn(options: unknown): KeyOptions {
  const given = optionsIn(options);
  const { signer, privateKey, publicKey, bits } = given;
  // A key file that was read without an encoding is as good as its text.
  if (privateKey !== undefined && !(privateKey instanceof Uint8Array)) stringIn(privateKey, 'privateKey');
  if (signer !== undefined) {
    const fields = fieldsIn(signer, 'signer');
    stringIn(fields.publicKey, 'signer.publicKey');
    if (typeof fields.sign !== 'function') throw wrongArgument('signer.sign', 'a function');
    if (privateKey !== undefined || bits !== undefined)
      throw wrongArgument('signer', 'given without `privateKey` and `bits`');
  } else if (publicKey !== undefined && privateKey === undefined)
    throw wrongArgument('publicKey', 'given with its `privateKey`, or as `{ signer: { publicKey, sign } }`');
  return given;
}
