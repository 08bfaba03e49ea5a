import { randomId } from '../../crypto/bytes.ts';
import type { Rejection } from '../../error.ts';
import { Listeners } from '../../Listeners.ts';
import { RandomId } from '../../messages/canonical.ts';
import type { Envelope } from '../../messages/statement.ts';
import { readSetting, setting } from '../../storage/settings.ts';
import type { Store } from '../../storage/Store.ts';
import { Vault } from '../../storage/Vault.ts';
import { Directory } from './Directory.ts';

export type { Rejection };

/** What the parts of one Server share. The package does not export it, so it is free to change. */
export class Core {
  readonly store: Store;
  readonly vault: Vault;
  readonly directory: Directory;
  readonly rejections = new Listeners<Rejection>();
  /** The last statements handed out for signing. They only help to explain a refusal. */
  readonly offered: Pick<Envelope, 'statement' | 'body'>[] = [];

  constructor(store: Store) {
    this.store = store;
    this.vault = new Vault(store);
    this.directory = new Directory(store, this.vault);
  }

  /** Drops every secret held in memory. With a passphrase set, nothing opens again until it is given. */
  lock(): void {
    this.vault.forget();
    this.directory.forgetPrivateKeys();
    this.offered.length = 0;
  }

  /** This store's name in chains, made on first use. Call it inside `store.exclusive`. */
  async device(): Promise<string> {
    const known = await readSetting(this.store, 'device', RandomId);
    if (known) return known;
    const device = randomId();
    await this.store.write([setting('device', device)]);
    return device;
  }
}

export const CORE = Symbol('core');
