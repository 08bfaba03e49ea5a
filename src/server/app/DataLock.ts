import { CORE, type Core } from '../../core/stored/Core.ts';
import type { Server } from '../Server.ts';
import type { Change } from './changes.ts';

/** @internal The passphrase over all that this browser keeps. */
export class DataLock {
  readonly #core: Core;

  constructor(server: Server) {
    this.#core = server[CORE];
  }

  async state(): Promise<{ enabled: boolean; locked: boolean }> {
    const { vault } = this.#core;
    const [enabled, locked] = await Promise.all([vault.hasPassphrase(), vault.isLocked()]);
    return { enabled, locked };
  }

  changedBy({ settings }: Change): boolean {
    return settings.includes('vault');
  }

  /** Drops every secret that this tab holds in memory. */
  lock(): void {
    this.#core.lock();
  }

  unlock(passphrase: string): Promise<void> {
    return this.#core.vault.unlock(passphrase);
  }

  /** Without a next one, the passphrase is removed. */
  setPassphrase(current: string, next: string | undefined): Promise<void> {
    return this.#core.vault.setPassphrase({ current, next });
  }

  /** Deletes all of the data. The Server is not to be used again. */
  wipe(): Promise<void> {
    return this.#core.store.destroy();
  }
}
