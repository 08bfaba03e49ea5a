import { toPkcs8 } from '../../crypto/anyKey.ts';
import { generateKey, importSigningKey, type SigningKey } from '../../crypto/keys.ts';
import { CountersignError } from '../../error.ts';
import type { Party } from '../../messages/statement.ts';
import { cleanUsername } from '../../messages/username.ts';
import { quoted } from '../../messages/visible.ts';
import type { Rows } from '../../storage/schema.ts';
import type { Core } from '../stored/Core.ts';
import { named, privateKeyLabel, type Identity } from '../stored/Directory.ts';
import type { KeyOptions } from './KeyOptions.ts';
import { outsideKey } from './outsideKey.ts';

export type { KeyOptions };

/** A key that is kept outside has no `pem`. */
export type NewKey = SigningKey & { pem?: string };

export async function obtainKey({ privateKey, bits, signer }: KeyOptions): Promise<NewKey> {
  if (signer) return outsideKey(signer);
  const pem = privateKey === undefined ? (await generateKey({ bits })).privateKey : await toPkcs8(privateKey);
  return { ...(await importSigningKey(pem)), pem };
}

/** What a user's row holds of their new key. One that is kept outside is attached instead. */
export async function keepKey({ vault, directory }: Core, key: NewKey): Promise<Rows['users']['privateKey']> {
  if (key.pem !== undefined) return vault.seal(privateKeyLabel(key.publicKey.fingerprint), key.pem);
  directory.attach(key);
  return undefined;
}

export async function register(core: Core, typedName: string, options: KeyOptions = {}): Promise<Party> {
  const { store, vault, directory } = core;
  const name = cleanUsername(typedName);
  // Checked here so that nobody waits for a key in vain, and again once no other tab can write.
  checkNameIsFree(await directory.rows(), name);
  const key = await obtainKey(options);
  const { publicKey } = key;
  const { fingerprint } = publicKey;

  return store.exclusive(async () => {
    const users = await directory.all();
    checkNameIsFree(users, name);
    // A user who was removed comes back with their key, under the name that their messages carry.
    const former = users.find(
      (user) => !user.local && user.name === name && user.key?.fingerprint === fingerprint,
    );
    if (!former) checkKeyIsFree(users, fingerprint);
    await vault.create();
    const row = former
      ? await directory.row(former.id)
      : newUserRow(users, { id: fingerprint, name }, [publicKey.pem]);
    const privateKey = await keepKey(core, key);
    await store.write([{ table: 'users', put: { ...row, local: true, privateKey } }]);
    return { id: row.id, name };
  });
}

export function newUserRow(
  users: readonly { order: number }[],
  { id, name }: Party,
  publicKeys: string[],
): Rows['users'] {
  const order = Math.max(0, ...users.map((user) => user.order)) + 1;
  return {
    id,
    name,
    order,
    local: false,
    publicKeys,
    keyRecords: [],
    receipts: true,
    verified: {},
    muted: [],
    contacts: {},
  };
}

function checkNameIsFree(users: readonly (Party & { local: boolean })[], name: string): void {
  const holder = named(users, name);
  if (holder?.local)
    throw new CountersignError('username-taken', `There is already a user named ${quoted(holder.name)}.`);
}

export function checkKeyIsFree(users: readonly Identity[], fingerprint: string): void {
  const holder = users.find(({ id, keyring }) => id === fingerprint || keyring?.find(fingerprint));
  if (holder) throw new CountersignError('key-taken', `This key already belongs to ${quoted(holder.name)}.`);
}
