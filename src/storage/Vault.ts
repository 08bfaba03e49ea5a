import * as v from 'valibot';
import { decrypt, encrypt, importAesKey } from '../crypto/aesGcm.ts';
import { randomBytes, toBytes, toText, type Bytes } from '../crypto/bytes.ts';
import { CountersignError } from '../error.ts';
import { Sealed } from './schema.ts';
import { readSetting, setting } from './settings.ts';
import type { Store } from './Store.ts';

/** The setting that holds the wrapped data key, and the label under which that is sealed. */
export const VAULT = 'vault';

/** scrypt over 128 MB, which is OWASP's recommended floor. */
const LOG_N = 17;

const Scrypt = v.object({
  salt: Sealed,
  logN: v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(20)),
});

const Wrapping = v.union([
  // In this row a passkey cannot outlive the passphrase, whichever release removes that. It is not checked here,
  // so that a damaged or newer one leaves the passphrase working.
  v.object({ scrypt: Scrypt, dataKey: Sealed, passkey: v.optional(v.unknown()) }),
  v.object({ deviceKey: v.custom<CryptoKey>((value) => typeof value === 'object'), dataKey: Sealed }),
  v.object({ bareKey: Sealed }),
]);

type Wrapping = v.InferOutput<typeof Wrapping>;

export type PassphraseWrapping = Extract<Wrapping, { scrypt: unknown }>;

/** What wraps the data key. A file cannot hold a device key, which never leaves the browser that made it. */
type Guard = 'device' | 'nothing' | { passphrase: string };

/** Encrypts private keys, bodies, media and drafts under one data key, which a device key or a passphrase wraps. */
export class Vault {
  readonly #store: Store;
  #dataKey: CryptoKey | undefined;

  constructor(store: Store) {
    this.#store = store;
  }

  /** Gives an empty store its data key, and says whether it did. Call it inside `store.exclusive`. */
  async create(guard: Guard = 'device'): Promise<boolean> {
    if ((await this.#store.get('settings', VAULT)) !== undefined) return false;
    const raw = randomBytes(32);
    await this.#store.write([setting(VAULT, await wrap(raw, guard))]);
    this.#dataKey = await importAesKey(raw);
    return true;
  }

  /** Takes back a `create` under which nothing was stored. */
  async uncreate(): Promise<void> {
    await this.#store.write([{ table: 'settings', delete: VAULT }]);
    this.forget();
  }

  async hasPassphrase(): Promise<boolean> {
    return (await this.passphraseWrapping()) !== undefined;
  }

  async passphraseWrapping(): Promise<PassphraseWrapping | undefined> {
    const wrapping = await readSetting(this.#store, VAULT, Wrapping);
    return wrapping && 'scrypt' in wrapping ? wrapping : undefined;
  }

  async isLocked(): Promise<boolean> {
    return !(this.#dataKey ?? this.#store.dataKey) && this.hasPassphrase();
  }

  async unlock(passphrase: string): Promise<void> {
    this.#dataKey = await importAesKey(await this.#unwrap(passphrase));
  }

  forget(): void {
    this.#dataKey = undefined;
  }

  /**
   * Sets, changes or, with no `next`, removes the passphrase. A passkey stays for as long as there is one.
   * It is one write, so a crash leaves one or the other.
   */
  setPassphrase({ current, next }: { current?: string; next?: string }): Promise<void> {
    return this.#store.exclusive(async () => {
      const raw = await this.#unwrap(current);
      this.#dataKey = await importAesKey(raw);
      const wrapping = await wrap(raw, next === undefined ? 'device' : { passphrase: next });
      const passkey = (await this.passphraseWrapping())?.passkey;
      if (passkey !== undefined && 'scrypt' in wrapping) wrapping.passkey = passkey;
      await this.#store.write([setting(VAULT, wrapping)]);
    });
  }

  /** The data key, which cannot be exported but can be handed to a worker. */
  async key(): Promise<CryptoKey> {
    return (this.#dataKey ??= this.#store.dataKey ?? (await importAesKey(await this.#unwrap(undefined))));
  }

  adopt(key: CryptoKey): void {
    this.#dataKey = key;
  }

  async seal(label: string, data: string | Uint8Array): Promise<Bytes> {
    return encrypt(await this.key(), label, toBytes(data));
  }

  /** Nothing if the data or its label is not as it was sealed. */
  async open(label: string, sealed: Bytes): Promise<Bytes | undefined> {
    return decrypt(await this.key(), label, sealed).catch(() => undefined);
  }

  async openText(label: string, sealed: Bytes): Promise<string | undefined> {
    const bytes = await this.open(label, sealed);
    return bytes && toText(bytes);
  }

  async #unwrap(passphrase: string | undefined): Promise<Bytes> {
    const wrapping = (await readSetting(this.#store, VAULT, Wrapping)) ?? damaged();
    if ('bareKey' in wrapping) return wrapping.bareKey;
    if ('deviceKey' in wrapping) return decrypt(wrapping.deviceKey, VAULT, wrapping.dataKey).catch(damaged);
    if (passphrase === undefined)
      throw new CountersignError('locked', 'The data is locked. Unlock it first.');
    return unwrapWithPassphrase(wrapping, passphrase);
  }
}

export async function unwrapWithPassphrase(wrapping: PassphraseWrapping, passphrase: string): Promise<Bytes> {
  return decrypt(await derive(passphrase, wrapping.scrypt), VAULT, wrapping.dataKey).catch(() => {
    throw new CountersignError('wrong-passphrase', 'The passphrase is wrong.');
  });
}

async function wrap(raw: Bytes, guard: Guard): Promise<Wrapping> {
  if (guard === 'nothing') return { bareKey: raw };
  if (guard === 'device') {
    const deviceKey = await importAesKey(randomBytes(32));
    return { deviceKey, dataKey: await encrypt(deviceKey, VAULT, raw) };
  }
  const scrypt = { salt: randomBytes(16), logN: LOG_N };
  return { scrypt, dataKey: await encrypt(await derive(guard.passphrase, scrypt), VAULT, raw) };
}

async function derive(passphrase: string, { salt, logN }: v.InferOutput<typeof Scrypt>): Promise<CryptoKey> {
  const { scryptAsync } = await import('@noble/hashes/scrypt.js');
  // Keyboards differ in how they compose an accented letter.
  return importAesKey(
    await scryptAsync(passphrase.normalize('NFC'), salt, { N: 2 ** logN, r: 8, p: 1, dkLen: 32 }),
  );
}

function damaged(): never {
  throw new CountersignError('storage-damaged', 'The key that opens the stored data is missing or damaged.');
}
