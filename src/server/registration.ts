import { toPkcs8 } from '../crypto/anyKey.ts';
import { generateKey, importSigningKey, type KeySize } from '../crypto/keys.ts';
import { CountersignError } from '../error.ts';
import type { Party } from '../messages/statement.ts';
import { cleanUsername } from '../messages/username.ts';
import { quoted } from '../messages/visible.ts';
import { Vault } from '../storage/Vault.ts';
import type { Core } from './Core.ts';
import { named, privateKeyLabel } from './Directory.ts';

export interface UserOptions {
  /** The user's own key, as PKCS#8 PEM. Without it a new one is made. */
  privateKey?: string;
  /** The size of a new key. 2048 by default. */
  bits?: KeySize;
}

export async function register(core: Core, typedName: string, options: UserOptions = {}): Promise<Party> {
  const { store, vault, directory } = core;
  const name = cleanUsername(typedName);
  // Checked here so that nobody waits for a key in vain, and again once no other tab can write.
  checkNameIsFree(await directory.rows(), name);
  const privateKey =
    options.privateKey === undefined
      ? (await generateKey({ bits: options.bits })).privateKey
      : await toPkcs8(options.privateKey);
  const { fingerprint: id, pem } = (await importSigningKey(privateKey)).publicKey;

  return store.exclusive(async () => {
    const users = await directory.rows();
    checkNameIsFree(users, name);
    const holder = users.find((user) => user.id === id);
    if (holder)
      throw new CountersignError('key-taken', `This key already belongs to ${quoted(holder.name)}.`);
    if (!(await vault.exists())) await store.write([await Vault.create()]);
    const order = (users.at(-1)?.order ?? 0) + 1;
    const sealed = await vault.seal(privateKeyLabel(id), privateKey);
    await store.write([{ table: 'users', put: { id, name, order, publicKey: pem, privateKey: sealed } }]);
    return { id, name };
  });
}

function checkNameIsFree(users: readonly Party[], name: string): void {
  const holder = named(users, name);
  if (holder) {
    throw new CountersignError('username-taken', `There is already a user named ${quoted(holder.name)}.`);
  }
}
