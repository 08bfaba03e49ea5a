import { readRelaySecrets, type RelayAddress } from '../core/identity/relaySecrets.ts';
import type { Core } from '../core/stored/Core.ts';
import { createQueue } from '../storage/queue.ts';
import type { OpenSocket } from './Connection.ts';
import { Station, type Status } from './Station.ts';

export interface SyncOptions {
  /** For users who have chosen no relay of their own. */
  defaultRelay: RelayAddress | undefined;
  openSocket: OpenSocket;
  /** Without a status, the user is not being connected. */
  onStatus: (user: string, status: Status | undefined) => void;
}

export interface Sync {
  retryNow: () => void;
  stop: () => Promise<void>;
}

/** Connects each user of this store who has a relay. Only one tab may run it at a time. */
export function startSync(core: Core, { defaultRelay, openSocket, onStatus }: SyncOptions): Sync {
  const stations = new Map<string, { station: Station; setup: string }>();
  const inTurn = createQueue();
  let stopped = false;

  async function reconcile(): Promise<void> {
    const wanted = new Map<string, { relay: RelayAddress; setup: string }>();
    for (const row of stopped ? [] : await core.directory.rows()) {
      if (!row.local || !row.privateKey || row.moved !== undefined) continue;
      const relay = (await readRelaySecrets(core, row)).relay ?? defaultRelay;
      if (relay?.url)
        wanted.set(row.id, { relay, setup: JSON.stringify([relay.url, relay.token, row.keyRecords.length]) });
    }
    for (const [user, { station, setup }] of stations) {
      if (wanted.get(user)?.setup === setup) continue;
      stations.delete(user);
      await station.stop();
      onStatus(user, undefined);
    }
    for (const [user, { relay, setup }] of wanted) {
      if (!stations.has(user))
        stations.set(user, {
          setup,
          station: new Station(core, user, relay, openSocket, (status) => onStatus(user, status)),
        });
    }
  }

  // If the users cannot be read, the app says so itself, and the next commit tries again.
  const update = (): Promise<void> => inTurn(reconcile).catch(() => undefined);
  const unsubscribe = core.store.subscribe((touched) => {
    if (touched.users) void update();
    for (const { station } of stations.values()) station.onCommit(touched);
  });
  void update();

  return {
    retryNow: () => stations.forEach(({ station }) => station.retryNow()),
    stop() {
      stopped = true;
      unsubscribe();
      return update();
    },
  };
}
