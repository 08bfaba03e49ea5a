import type { RelayAddress } from '../../core/identity/relaySecrets.ts';
import type { Core } from '../../core/stored/Core.ts';
import type { Party } from '../../messages/statement.ts';
import { RelayRefusal } from '../../sync/relays/Connection.ts';
import { openSocket } from '../../sync/relays/openSocket.ts';
import { startSync, type Sync, type SyncOptions } from '../../sync/startSync.ts';
import { moved } from './openWayTo.ts';

export function keepConnected(
  core: Core,
  me: Party,
  relay: RelayAddress,
  listeners: Pick<SyncOptions, 'onStatus' | 'onFailure'> = { onStatus: () => undefined },
): Sync {
  return startSync(core, { only: me.id, defaultRelay: relay, openSocket, ...listeners });
}

/** Starts to keep a user connected, and waits for the first attempt. If that fails, nothing is left running. */
export async function signIn(core: Core, me: Party, relay: RelayAddress, signal: AbortSignal): Promise<Sync> {
  signal.throwIfAborted();
  let succeed: () => void = () => undefined;
  let fail: (reason: unknown) => void = () => undefined;
  const outcome = new Promise<void>((resolve, reject) => ([succeed, fail] = [resolve, reject]));
  const giveUp = (): void => fail(signal.reason);
  signal.addEventListener('abort', giveUp);

  let failures = 0;
  const sync = keepConnected(core, me, relay, {
    onStatus(_, status) {
      if (status?.state === 'connected') succeed();
      else if (!status)
        core.directory.row(me.id).then((row) => row.moved !== undefined && fail(moved(me.name)), fail);
    },
    onFailure(error) {
      // The relay has a newer card. Either the next attempt outdoes it, or it shows that the user has moved.
      const outdated = error instanceof RelayRefusal && error.refusal.card !== undefined;
      if (!outdated || failures++ > 0) fail(error);
    },
  });
  try {
    await outcome;
    return sync;
  } catch (error) {
    await sync.stop();
    throw error;
  } finally {
    signal.removeEventListener('abort', giveUp);
  }
}
