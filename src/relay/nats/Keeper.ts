import { setTimeout as sleep } from 'node:timers/promises';
import type { JetStreamManager } from '@nats-io/jetstream';
import { randomId } from '../../crypto/bytes.ts';
import { CountersignError, messageOf } from '../../error.ts';
import type { Limits } from '../limits/Limits.ts';
import { Log } from './Log.ts';
import { Streams } from './Streams.ts';

const LOOK_MS = 500;
const START_ATTEMPTS = 30;

interface Listeners {
  onPack: (to: string) => void;
  onNewStore: () => void;
}

/** Keeps a Log of whichever store NATS has now, and makes a new store if it has none. */
export class Keeper {
  secret = '';
  readonly #manager: JetStreamManager;
  readonly #streams: Streams;
  readonly #limits: Limits;
  readonly #listeners: Listeners;
  #log: Log | undefined;
  #starting: Log | undefined;
  #closed = false;

  constructor(manager: JetStreamManager, limits: Limits, listeners: Listeners) {
    this.#manager = manager;
    this.#streams = new Streams(manager.streams, limits.ageMs);
    this.#limits = limits;
    this.#listeners = listeners;
  }

  get log(): Log {
    if (!this.#log) throw new Error('NATS has not been read yet');
    return this.#log;
  }

  /** A cluster that has just started needs a moment to choose its leaders. */
  async start(): Promise<void> {
    for (let attempt = 1; !this.#log; attempt++) {
      await this.#look().catch((error: unknown) => {
        const hopeless =
          error instanceof CountersignError || /non-clustered|not enabled/.test(messageOf(error));
        if (hopeless || attempt === START_ATTEMPTS) throw error;
        return sleep(LOOK_MS);
      });
    }
    void this.#watch();
  }

  close(): void {
    this.#closed = true;
    this.#starting?.close();
    this.#log?.close();
  }

  async #watch(): Promise<void> {
    while (!this.#closed) {
      // Requests fail for the same reason meanwhile, and that is logged.
      await this.#look().catch(() => undefined);
      await sleep(LOOK_MS, undefined, { ref: false });
    }
  }

  async #look(): Promise<void> {
    const { id, secret, mail } = await this.#streams.ensure(!this.#log);
    this.secret = secret;
    if (this.#log?.store !== id) return this.#turnTo(id);
    if (this.#log.isLost) return this.#streams.label(randomId(), secret);
    this.#log.contents.expire(Date.now() - this.#limits.ageMs);
    await this.#log.tend(mail);
  }

  async #turnTo(store: string): Promise<void> {
    if (this.#closed) return;
    this.#log?.close();
    const log = (this.#starting = new Log(this.#manager, store, this.#limits, this.#listeners.onPack));
    await log.start().catch((error: unknown) => {
      log.close();
      throw error;
    });
    this.#log = log;
    this.#listeners.onNewStore();
  }
}
