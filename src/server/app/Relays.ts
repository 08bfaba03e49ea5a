import { secretsOf, updateRelaySecrets, type RelayAddress } from '../../core/identity/relaySecrets.ts';
import { CORE, type Core } from '../../core/stored/Core.ts';
import { cleanRelayUrl } from '../../sync/relayUrl.ts';
import type { SyncOptions } from '../../sync/startSync.ts';
import type { Server } from '../Server.ts';
import { openSocket } from './openSocket.ts';

/** @internal Which relay each user has, and the connections to them. */
export class Relays {
  readonly #core: Core;

  constructor(server: Server) {
    this.#core = server[CORE];
  }

  /** The user's own choice, if they have made one. An empty address is a choice to have none. */
  async chosenBy(user: string): Promise<RelayAddress | undefined> {
    return (await secretsOf(this.#core, user)).relay;
  }

  /** A typed address as it would be stored. Throws if it is not a relay's. */
  cleanUrl(typed: string): string {
    return typed.trim() && cleanRelayUrl(typed);
  }

  async choose(user: string, relay: RelayAddress): Promise<void> {
    await updateRelaySecrets(this.#core, user, () => ({ relay }));
  }

  /** Takes a user back from the device that they moved to. */
  async moveHere(user: string): Promise<void> {
    await (await import('../../sync/own/ownCard.ts')).moveHere(this.#core, user);
  }

  /** Keeps every user connected until `leaving` aborts. Only one tab may do so at a time. */
  async stayConnected(options: Omit<SyncOptions, 'openSocket'>, leaving: AbortSignal): Promise<void> {
    const left = new Promise((resolve) => leaving.addEventListener('abort', resolve));
    const { startSync } = await import('../../sync/startSync.ts');
    if (leaving.aborted) return;
    const sync = startSync(this.#core, { ...options, openSocket });
    addEventListener('online', sync.retryNow, { signal: leaving });
    await left;
    await sync.stop();
  }
}
