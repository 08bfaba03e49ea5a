import * as v from 'valibot';
import { decrypt, encrypt, importAesKey } from '../crypto/aesGcm.ts';
import { randomBytes, toBytes, toText, type Bytes } from '../crypto/bytes.ts';
import { CountersignError } from '../error.ts';
import { Sealed } from './schema.ts';
import { readSetting, setting } from './settings.ts';
import type { Change, Store } from './Store.ts';

const SETTING = 'vault';

const Wrapping = v.object({
  deviceKey: v.custom<CryptoKey>((value) => typeof value === 'object'),
  dataKey: Sealed,
});

/** Encrypts private keys, bodies, media and drafts under one data key, which a device key wraps. */
export class Vault {
  readonly #store: Store;
  #dataKey: CryptoKey | undefined;

  constructor(store: Store) {
    this.#store = store;
  }

  /** The row that gives an empty store its data key. */
  static async create(): Promise<Change> {
    const deviceKey = await importAesKey(randomBytes(32));
    return setting(SETTING, { deviceKey, dataKey: await encrypt(deviceKey, SETTING, randomBytes(32)) });
  }

  /** Whether the store has a data key, readable or not. */
  async exists(): Promise<boolean> {
    return (await this.#store.get('settings', SETTING)) !== undefined;
  }

  async seal(label: string, data: string | Uint8Array): Promise<Bytes> {
    return encrypt(await this.#key(), label, toBytes(data));
  }

  /** Nothing if the data or its label is not as it was sealed. */
  async open(label: string, sealed: Bytes): Promise<Bytes | undefined> {
    return decrypt(await this.#key(), label, sealed).catch(() => undefined);
  }

  async openText(label: string, sealed: Bytes): Promise<string | undefined> {
    const bytes = await this.open(label, sealed);
    return bytes && toText(bytes);
  }

  async #key(): Promise<CryptoKey> {
    return (this.#dataKey ??= await this.#unwrap());
  }

  async #unwrap(): Promise<CryptoKey> {
    const wrapping = await readSetting(this.#store, SETTING, Wrapping);
    const raw =
      wrapping && (await decrypt(wrapping.deviceKey, SETTING, wrapping.dataKey).catch(() => undefined));
    if (raw) return importAesKey(raw);
    throw new CountersignError(
      'storage-damaged',
      'The key that opens this browser’s data is missing or damaged.',
    );
  }
}
