import { readRelaySecrets, type RelayAddress } from '../core/identity/relaySecrets.ts';
import type { Core } from '../core/stored/Core.ts';
import { createQueue } from '../queue.ts';
import { Farewell } from './farewell/Farewell.ts';
import type { PushSource } from './push/Subscriber.ts';
import { unreachable, type OpenSocket } from './relays/Connection.ts';
import { systemClock, type Clock } from './time/Clock.ts';
import { Station, type Status } from './Station.ts';

export interface SyncOptions {
  /** For users who have chosen no relay of their own. */
  defaultRelay: RelayAddress | undefined;
  /** Connects this user alone, and to `defaultRelay` whatever they have chosen. Their key need not be a stored one. */
  only?: string;
  openSocket: OpenSocket;
  clock?: Clock;
  /** Only a browser has one. */
  push?: PushSource;
  /** Without a status, the user is not being connected. */
  onStatus: (user: string, status: Status | undefined) => void;
  /** Hears why an attempt or a connection has ended. */
  onFailure?: (error: unknown) => void;
}

export interface Sync {
  retryNow: () => void;
  /** Resolves once the relays have all that can be sent now. */
  flush: () => Promise<void>;
  /** Resolves once all that can be done without hearing from a relay or the clock has been. */
  atRest: () => Promise<void>;
  /** Resolves once the user's relay has had all of a chat dated. */
  witness: (user: string, chat: string) => Promise<void>;
  stop: () => Promise<void>;
}

/** Connects each user of this store who has a relay. Only one tab may run it at a time. */
export function startSync(core: Core, options: SyncOptions): Sync {
  const { defaultRelay, only, openSocket, clock = systemClock, onStatus, onFailure } = options;
  const stations = new Map<string, { station: Station | Farewell; setup: string }>();
  const inTurn = createQueue();
  let stopped = false;
  let first: { url: string | undefined } | undefined;

  async function reconcile(): Promise<void> {
    const wanted = new Map<string, { relay: RelayAddress; setup: string; keyless: boolean }>();
    for (const row of stopped ? [] : await core.directory.rows()) {
      if (!row.local || (only && row.id !== only)) continue;
      const { keyring } = row.privateKey ? {} : await core.directory.identity(row);
      const keyless = !!keyring && !keyring.current;
      // Whoever has moved the user away may be the thief.
      if (!keyless && (!(only ?? row.privateKey) || row.moved !== undefined)) continue;
      const { relay: chosen, seat } = await readRelaySecrets(core, row);
      // The one who is connected alone still follows their linked devices to another relay.
      const followed =
        chosen?.url !== (first ??= { url: chosen?.url }).url && seat && chosen?.url !== defaultRelay?.url;
      const relay = only && !followed ? defaultRelay : (chosen ?? defaultRelay);
      if (relay?.url)
        wanted.set(row.id, {
          relay,
          keyless,
          setup: JSON.stringify([relay.url, relay.token, row.keyRecords.length]),
        });
    }
    for (const [user, { station, setup }] of stations) {
      if (wanted.get(user)?.setup === setup) continue;
      stations.delete(user);
      await station.stop();
      onStatus(user, undefined);
    }
    for (const [user, { relay, setup, keyless }] of wanted)
      if (!stations.has(user)) stations.set(user, { setup, station: start(user, relay, keyless) });
  }

  function start(user: string, relay: RelayAddress, keyless: boolean): Station | Farewell {
    if (keyless) return new Farewell(core, user, relay, { openSocket, clock });
    return new Station(core, user, relay, { openSocket, clock, push: options.push }, (status, error) => {
      onStatus(user, status);
      if (error) onFailure?.(error);
    });
  }

  // If the users cannot be read, the app says so itself, and the next commit tries again.
  const update = (): Promise<void> => inTurn(reconcile).catch((error: unknown) => onFailure?.(error));
  const unsubscribe = core.store.subscribe((touched) => {
    if (touched.users) void update();
    for (const { station } of stations.values()) if (station instanceof Station) station.onCommit(touched);
  });
  void update();

  return {
    retryNow: () => stations.forEach(({ station }) => station.retryNow()),
    async flush() {
      await update();
      await Promise.all([...stations.values()].map(({ station }) => station.flush()));
    },
    async atRest() {
      await inTurn(() => Promise.resolve());
      for (const { station } of stations.values()) await station.turns.atRest();
    },
    async witness(user, chat) {
      await update();
      const { station } = stations.get(user) ?? {};
      if (!(station instanceof Station)) throw unreachable();
      await station.stamper.witness(chat);
    },
    stop() {
      stopped = true;
      unsubscribe();
      return update();
    },
  };
}
