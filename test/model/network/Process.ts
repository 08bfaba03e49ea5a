import { setImmediate as tick } from 'node:timers/promises';
import { Core } from '../../../src/core/stored/Core.ts';
import { CountersignError } from '../../../src/error.ts';
import { startSync } from '../../../src/sync/startSync.ts';

/** The real sync of one device, from a start to its end, with a simulated clock and sockets. */
export class Process {
  status;
  /** How many more writes and frames it gets before it crashes. */
  stepsLeft = Infinity;
  /** Timers fire only at multiples of this, as in a hidden tab. */
  throttleMs = 1;
  /** What sync has failed with for no reason that the simulation gave it. */
  faults = [];
  #sync;
  #held = [];
  #holding = true;

  constructor(device, { timeline, link, relayAt, random }) {
    const mayAct = () => this.stepsLeft-- > 0;
    const { store } = device.core;
    const own = {
      write: (changes) =>
        mayAct() ? store.write(changes) : Promise.reject(new CountersignError('storage-failed', 'Crashed')),
      // What the test itself commits is told afterwards, so that the two never run side by side.
      subscribe: (listener) =>
        store.subscribe((touched) =>
          this.#holding ? this.#held.push(() => listener(touched)) : listener(touched),
        ),
    };
    const read = (name) => (typeof store[name] === 'function' ? store[name].bind(store) : store[name]);
    this.#sync = startSync(new Core(new Proxy({}, { get: (_, name) => own[name] ?? read(name) })), {
      defaultRelay: { url: device.relay.url },
      openSocket: (url) => link.open(relayAt(url), mayAct),
      clock: {
        now: () => timeline.now,
        after: (ms, run) =>
          timeline.at(Math.ceil((timeline.now + ms) / this.throttleMs) * this.throttleMs, run, { device }),
        random,
      },
      onStatus: (_, status) => (this.status = status),
      onFailure: (error) => error instanceof CountersignError || this.faults.push(error),
    });
  }

  get hasCrashed() {
    return this.stepsLeft < 0;
  }

  get hasNews() {
    return this.#held.length > 0;
  }

  /** Lets it hear of something, and do all that it can about that. */
  async react(event = () => undefined) {
    this.#holding = false;
    for (const tell of this.#held.splice(0)) tell();
    event();
    for (let rested = false; !rested;) {
      await tick();
      const resting = this.#sync.atRest().then(() => true);
      let waiting = Promise.resolve(false);
      for (let count = 0; count < 20; count++) waiting = waiting.then(Boolean);
      rested = await Promise.race([resting, waiting]);
      await resting;
    }
    this.#holding = true;
    if (this.faults.length > 0) throw this.faults[0];
  }

  stop() {
    return this.#sync.stop();
  }
}
