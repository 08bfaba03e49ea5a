import { createContext, useContext } from 'react';
import type { Core } from '../../../core/stored/Core.ts';
import { clearPreferences } from '../../kit/browser/preferences.ts';
import { draftsSettled } from '../drafts/draftQueue.ts';
import { unsaved } from '../drafts/unsaved.ts';
import { Model } from '../live/Model.ts';
import { watchIdle } from '../tab/idle.ts';
import { player } from '../tab/player.ts';

interface State {
  /** Whether there is a passphrase. */
  enabled: boolean;
  /** Unknown until the store has been read. */
  locked?: boolean;
}

/** Whether this tab may show anything, and the orders that reach every tab: to lock, and to start afresh. */
export class Lock extends Model<State> {
  readonly #core: Core;
  #channel: BroadcastChannel | undefined;
  #stopWatching: (() => void) | undefined;

  constructor(core: Core) {
    super({ enabled: false });
    this.#core = core;
  }

  open(): () => void {
    this.#channel = new BroadcastChannel('countersign/lock');
    this.#channel.onmessage = ({ data }) => (data === 'wiped' ? location.reload() : void this.#lockHere());
    // If the store cannot be read, the reading of the users says so.
    this.#refresh().catch(() => undefined);
    const stop = this.#core.store.subscribe(
      ({ settings }) => settings?.includes('vault') && void this.#refresh(),
    );
    return () => {
      stop();
      this.#stopWatching?.();
      this.#channel?.close();
    };
  }

  lockEverywhere(): void {
    this.#channel?.postMessage('lock');
    void this.#lockHere();
  }

  async unlock(passphrase: string): Promise<void> {
    await this.#core.vault.unlock(passphrase);
    await this.#refresh();
  }

  async wipe(): Promise<void> {
    await this.#core.store.destroy();
    clearPreferences();
    this.#channel?.postMessage('wiped');
    location.replace('#/');
    location.reload();
  }

  async #lockHere(): Promise<void> {
    if (!this.state.enabled) return;
    this.#show({ enabled: true, locked: true });
    player.stop();
    // Drafts that are still being saved need the key a moment longer.
    await draftsSettled();
    unsaved.clear();
    this.#core.lock();
  }

  async #refresh(): Promise<void> {
    const { vault } = this.#core;
    const [enabled, locked] = await Promise.all([vault.hasPassphrase(), vault.isLocked()]);
    this.#show({ enabled, locked });
  }

  #show(state: State): void {
    this.#stopWatching?.();
    this.#stopWatching = state.enabled && !state.locked ? watchIdle(() => this.lockEverywhere()) : undefined;
    this.update(state);
  }
}

export const LockContext = createContext<{ lock: Lock; enabled: boolean } | undefined>(undefined);

export function useLock(): { lock: Lock; enabled: boolean } {
  const value = useContext(LockContext);
  if (!value) throw new Error('useLock needs a LockContext');
  return value;
}
