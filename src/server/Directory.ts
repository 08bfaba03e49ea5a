import { importPublicKey, importSigningKey, type PublicKey, type SigningKey } from '../crypto/keys.ts';
import { CountersignError } from '../error.ts';
import type { Party } from '../messages/statement.ts';
import { nameKey } from '../messages/username.ts';
import { quoted } from '../messages/visible.ts';
import { UserRow, wellFormed, type Rows } from '../storage/schema.ts';
import type { Store } from '../storage/Store.ts';
import type { Vault } from '../storage/Vault.ts';

export interface Identity extends Party {
  /** Absent if the stored key is not the one that the id names. */
  key: PublicKey | undefined;
}

export const privateKeyLabel = (id: string): string => `key/${id}`;

/** Reads users and their keys. Rows are read anew each time, as another tab may write; key imports are kept. */
export class Directory {
  readonly #store: Store;
  readonly #vault: Vault;
  readonly #publicKeys = new Map<string, Promise<PublicKey | undefined>>();
  readonly #signingKeys = new Map<string, SigningKey>();

  constructor(store: Store, vault: Vault) {
    this.#store = store;
    this.#vault = vault;
  }

  /** In the order in which they were made. */
  async rows(): Promise<Rows['users'][]> {
    const rows = await this.#store.list('users');
    return rows.flatMap((row) => wellFormed(UserRow, row) ?? []).sort((a, b) => a.order - b.order);
  }

  async all(): Promise<Identity[]> {
    return Promise.all((await this.rows()).map((row) => this.#identity(row)));
  }

  async signingKey({ id, name }: Party): Promise<SigningKey> {
    const known = this.#signingKeys.get(id);
    if (known) return known;
    const sealed = wellFormed(UserRow, await this.#store.get('users', id))?.privateKey;
    const pem = sealed && (await this.#vault.openText(privateKeyLabel(id), sealed));
    if (!pem) {
      throw new CountersignError(
        'no-private-key',
        `The private key of ${quoted(name)} is missing or damaged.`,
      );
    }
    const key = await importSigningKey(pem);
    this.#signingKeys.set(id, key);
    return key;
  }

  async #identity({ id, name, publicKey }: Rows['users']): Promise<Identity> {
    const importing = this.#publicKeys.get(publicKey) ?? importPublicKey(publicKey).catch(() => undefined);
    this.#publicKeys.set(publicKey, importing);
    const key = await importing;
    return { id, name, key: key?.fingerprint === id ? key : undefined };
  }
}

export function named<T extends Party>(users: readonly T[], name: string): T | undefined {
  const wanted = nameKey(name);
  return users.find((user) => nameKey(user.name) === wanted);
}

export function unknownUser(role: 'sender' | 'receiver', name: string): never {
  throw new CountersignError(
    `unknown-${role}`,
    `The ${role}, ${quoted(name)}, is not a user of this Server.`,
  );
}
