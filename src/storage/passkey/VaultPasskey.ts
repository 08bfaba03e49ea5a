import * as v from 'valibot';
import { importAesKey } from '../../crypto/aesGcm.ts';
import { sameBytes } from '../../crypto/bytes.ts';
import { CountersignError } from '../../error.ts';
import { Sealed, wellFormed } from '../schema.ts';
import { setting } from '../settings.ts';
import type { Store } from '../Store.ts';
import { VAULT, unwrapWithPassphrase, type PassphraseWrapping, type Vault } from '../Vault.ts';

const VERSION = 'countersign-passkey/1';

const GONE = 'That passkey no longer unlocks this browser. Enter the passphrase.';

const Stored = v.object({ v: v.literal(VERSION), name: v.string(), identity: v.string(), dataKey: Sealed });

type Stored = v.InferOutput<typeof Stored>;

/** One that is damaged, or from a newer release, can only be removed. */
export type StoredPasskey = { usable: true; name: string } | { usable: false };

/** A second wrapping of the Vault's data key, beside that of its passphrase. */
export class VaultPasskey {
  readonly #store: Store;
  readonly #vault: Vault;

  constructor(store: Store, vault: Vault) {
    this.#store = store;
    this.#vault = vault;
  }

  async stored(): Promise<StoredPasskey | undefined> {
    const passkey = (await this.#vault.passphraseWrapping())?.passkey;
    if (passkey === undefined) return undefined;
    const stored = wellFormed(Stored, passkey);
    return stored ? { usable: true, name: stored.name } : { usable: false };
  }

  /** Takes the place of any earlier one. `name` is what the authenticator lists it as. */
  async add(passphrase: string, name: string): Promise<void> {
    const before = (await this.#vault.passphraseWrapping()) ?? refuse('Set a passphrase first.');
    const raw = await unwrapWithPassphrase(before, passphrase);
    const { wrapWithNewPasskey } = await import('./authenticator.ts');
    // Outside `exclusive`, because a prompt can stay open for minutes, and no tab could write meanwhile.
    const passkey: Stored = { v: VERSION, name, ...(await wrapWithNewPasskey(raw, name)) };
    await this.#rewrite((now) =>
      now && sameBytes(now.dataKey, before.dataKey)
        ? { ...now, passkey }
        : refuse('The passphrase was changed or removed meanwhile, so no passkey was added.'),
    );
  }

  remove(): Promise<void> {
    return this.#rewrite((now) => now && { scrypt: now.scrypt, dataKey: now.dataKey });
  }

  async unlock(): Promise<void> {
    const passkey = (await this.#usable()) ?? refuse(GONE);
    const { unwrapWithPasskey } = await import('./authenticator.ts');
    const key = await importAesKey(await unwrapWithPasskey(passkey));
    // Another tab may have removed it while the prompt was open.
    if ((await this.#usable())?.identity !== passkey.identity) refuse(GONE);
    this.#vault.adopt(key);
  }

  async #usable(): Promise<Stored | undefined> {
    return wellFormed(Stored, (await this.#vault.passphraseWrapping())?.passkey);
  }

  /** One write of one row, so a crash leaves the passphrase with the passkey or without it. */
  #rewrite(change: (now: PassphraseWrapping | undefined) => PassphraseWrapping | undefined): Promise<void> {
    return this.#store.exclusive(async () => {
      // Whoever answers a prompt that was left open over the lock need not be who gave the passphrase.
      if (await this.#vault.isLocked())
        throw new CountersignError('locked', 'The data is locked. Unlock it first.');
      const next = change(await this.#vault.passphraseWrapping());
      if (next) await this.#store.write([setting(VAULT, next)]);
    });
  }
}

function refuse(message: string): never {
  throw new CountersignError('passkey-failed', message);
}
