import { createContext, useContext } from 'react';
import { watchChanges } from '../../../server/app/changes.ts';
import { DataLock } from '../../../server/app/DataLock.ts';
import type { Server } from '../../../server/Server.ts';
import { clearPreferences } from '../../kit/browser/preferences.ts';
import { draftsSettled } from '../drafts/draftQueue.ts';
import { unsaved } from '../drafts/unsaved.ts';
import { Model, useModel } from '../live/Model.ts';
import { useServer } from '../live/useServer.ts';
import { watchIdle } from '../tab/idle.ts';

interface State {
  /** Whether there is a passphrase. */
  enabled: boolean;
  /** Unknown until the store has been read. */
  locked?: boolean;
}

/** Whether this tab may show anything, and the orders that reach every tab: to lock, and to start afresh. */
export class Lock extends Model<State> {
  readonly #server: Server;
  readonly #data: DataLock;
  #channel: BroadcastChannel | undefined;
  #stopWatching: (() => void) | undefined;

  constructor(server: Server) {
    super({ enabled: false });
    this.#server = server;
    this.#data = new DataLock(server);
  }

  open(): () => void {
    this.#channel = new BroadcastChannel('countersign/lock');
    this.#channel.onmessage = ({ data }) => (data === 'wiped' ? location.reload() : void this.#lockHere());
    // If the store cannot be read, the reading of the users says so.
    this.refresh().catch(() => undefined);
    const stop = watchChanges(this.#server, (change) => this.#data.changedBy(change) && void this.refresh());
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
    await this.#data.unlock(passphrase);
    await this.refresh();
  }

  /** Unlocking commits nothing, so whatever unlocks the data must call this. */
  async refresh(): Promise<void> {
    this.#show(await this.#data.state());
  }

  /** Without a next one, the passphrase is removed. */
  setPassphrase(current: string, next: string | undefined): Promise<void> {
    return this.#data.setPassphrase(current, next);
  }

  async wipe(): Promise<void> {
    await this.#data.wipe();
    clearPreferences();
    this.#channel?.postMessage('wiped');
    location.replace('#/');
    location.reload();
  }

  async #lockHere(): Promise<void> {
    if (!this.state.enabled) return;
    this.#show({ enabled: true, locked: true });
    // Drafts that are still being saved need the key a moment longer.
    await draftsSettled();
    unsaved.clear();
    this.#data.lock();
  }

  #show(state: State): void {
    this.#stopWatching?.();
    this.#stopWatching = state.enabled && !state.locked ? watchIdle(() => this.lockEverywhere()) : undefined;
    this.update(state);
  }
}

/** The page's one lock, for the component that provides it. */
export function useLiveLock(): [Lock, State] {
  const server = useServer();
  return useModel(() => new Lock(server));
}

export const LockContext = createContext<{ lock: Lock; enabled: boolean } | undefined>(undefined);

export function useLock(): { lock: Lock; enabled: boolean } {
  const value = useContext(LockContext);
  if (!value) throw new Error('useLock needs a LockContext');
  return value;
}
