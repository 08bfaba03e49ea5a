import { CORE, type Core } from '../../core/stored/Core.ts';
import type { Identity } from '../../core/stored/Directory.ts';
import { changeKey } from '../../core/writing/keyChanges.ts';
import { removeUser } from '../../core/writing/removal.ts';
import type { Server } from '../Server.ts';

/** @internal A user of this browser: their private key, and their end. */
export class Account {
  readonly #core: Core;
  readonly #user: Identity;

  constructor(server: Server, user: Identity) {
    this.#core = server[CORE];
    this.#user = user;
  }

  /** As PKCS#8 PEM. */
  privateKey(): Promise<string> {
    return this.#core.directory.privateKey(this.#user);
  }

  /** With `goOn`, a new key takes over. */
  revokeKey(fingerprint: string, { goOn }: { goOn: boolean }): Promise<void> {
    return changeKey(this.#core, this.#user, { revoke: fingerprint, next: goOn ? {} : undefined });
  }

  remove(): Promise<void> {
    return removeUser(this.#core, this.#user.id);
  }
}
