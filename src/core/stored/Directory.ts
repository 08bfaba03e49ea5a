import { importPublicKey, importSigningKey, type PublicKey, type SigningKey } from '../../crypto/keys.ts';
import { CountersignError } from '../../error.ts';
import { Keyring } from '../../messages/Keyring.ts';
import type { Party } from '../../messages/statement.ts';
import { nameKey } from '../../messages/username.ts';
import { quoted } from '../../messages/visible.ts';
import { UserRow, wellFormed, type Rows } from '../../storage/schema.ts';
import type { Store } from '../../storage/Store.ts';
import type { Vault } from '../../storage/Vault.ts';

export interface Identity extends Omit<
  Rows['users'],
  'publicKeys' | 'keyRecords' | 'rivals' | 'privateKey' | 'link'
> {
  /** Absent if the stored keys are not those that the id leads to. */
  keyring: Keyring | undefined;
  /** Whether they have had anything to do with a relay. */
  linked: boolean;
  /** The key that may sign now. */
  key: PublicKey | undefined;
}

export const privateKeyLabel = (fingerprint: string): string => `key/${fingerprint}`;

/** Reads users and their keys. Rows are read anew each time, as another tab may write; key imports are kept. */
export class Directory {
  /** For the one thing that cannot wait for a read: the id of a User who was constructed by name. */
  lastRead: readonly Rows['users'][] = [];
  readonly #store: Store;
  readonly #vault: Vault;
  readonly #keyrings = new Map<string, Promise<Keyring | undefined>>();
  readonly #signingKeys = new Map<string, SigningKey>();
  readonly #attached = new Map<string, SigningKey>();

  constructor(store: Store, vault: Vault) {
    this.#store = store;
    this.#vault = vault;
  }

  /** In the order in which they were made. */
  async rows(): Promise<Rows['users'][]> {
    const rows = await this.#store.list('users');
    const users = rows.flatMap((row) => wellFormed(UserRow, row) ?? []).sort((a, b) => a.order - b.order);
    this.lastRead = users;
    return users;
  }

  async row(id: string): Promise<Rows['users']> {
    return wellFormed(UserRow, await this.#store.get('users', id)) ?? unknownUser('sender', id);
  }

  async all(): Promise<Identity[]> {
    return Promise.all((await this.rows()).map((row) => this.identity(row)));
  }

  async keyrings(): Promise<Keyring[]> {
    return (await this.all()).flatMap(({ keyring }) => keyring ?? []);
  }

  async identity({
    publicKeys,
    keyRecords,
    rivals,
    privateKey: _,
    link,
    ...rest
  }: Rows['users']): Promise<Identity> {
    const stored = JSON.stringify([rest.id, publicKeys, keyRecords, rivals]);
    const reading =
      this.#keyrings.get(stored) ??
      readKeyring({ id: rest.id, publicKeys, keyRecords, rivals }).catch(() => undefined);
    this.#keyrings.set(stored, reading);
    const keyring = await reading;
    return { ...rest, linked: !!link, keyring, key: keyring?.current };
  }

  /** The user's current private key, as PKCS#8 PEM. `row` stands for the stored one. */
  async privateKey(user: Identity, row?: Rows['users']): Promise<string> {
    const { fingerprint } = currentKey(user);
    const sealed = (row ?? (await this.row(user.id))).privateKey;
    return (
      (sealed && (await this.#vault.openText(privateKeyLabel(fingerprint), sealed))) ?? noPrivateKey(user)
    );
  }

  async signingKey(user: Identity, row?: Rows['users']): Promise<SigningKey> {
    const { fingerprint } = currentKey(user);
    if (!user.local) noPrivateKey(user);
    const attached = this.#attached.get(fingerprint);
    if (attached) return attached;
    const key =
      this.#signingKeys.get(fingerprint) ?? (await importSigningKey(await this.privateKey(user, row)));
    this.#signingKeys.set(fingerprint, key);
    return key;
  }

  /** Has a key that is not stored sign for whichever own user's current key it is. */
  attach(key: SigningKey): void {
    this.#attached.set(key.publicKey.fingerprint, key);
  }

  forgetPrivateKeys(): void {
    this.#signingKeys.clear();
  }
}

export async function readKeyring(
  row: Pick<Rows['users'], 'id' | 'publicKeys' | 'keyRecords' | 'rivals'>,
): Promise<Keyring> {
  const keyring = await Keyring.read(
    row.id,
    await Promise.all(row.publicKeys.map(importPublicKey)),
    row.keyRecords,
  );
  for (const rival of row.rivals ?? []) keyring.rivals.push(await readKeyring({ id: row.id, ...rival }));
  return keyring;
}

/** A user of this browser comes before anyone else of the same name. */
export function named<T extends Party & { local: boolean }>(
  users: readonly T[],
  name: string,
): T | undefined {
  const wanted = nameKey(name);
  const matches = users.filter((user) => nameKey(user.name) === wanted);
  return matches.find(({ local }) => local) ?? matches[0];
}

export function withId(users: readonly Identity[], role: 'sender' | 'receiver', party: Party): Identity {
  return users.find(({ id }) => id === party.id) ?? unknownUser(role, party.name);
}

export function unknownUser(role: 'sender' | 'receiver', name: string): never {
  throw new CountersignError(
    `unknown-${role}`,
    `The ${role}, ${quoted(name)}, is not a user of this Server.`,
  );
}

function currentKey(user: Identity): PublicKey {
  if (user.key) return user.key;
  if (!user.keyring) noPrivateKey(user);
  throw new CountersignError(
    'key-retired',
    `The key of ${quoted(user.name)} was revoked, and signs nothing new.`,
  );
}

function noPrivateKey({ name }: Party): never {
  throw new CountersignError(
    'no-private-key',
    `The private key of ${quoted(name)} is not held here, or is damaged.`,
  );
}
