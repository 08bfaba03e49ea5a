/**
 * Lets one piece of work run at a time, in the order in which each became ready. Work gives up its turn only while it
 * waits for a relay or the clock, so the same events in the same order always have the same outcome.
 */
export class Turns {
  readonly #ready: (() => void)[] = [];
  readonly #resting: (() => void)[] = [];
  readonly #unfinished = new Set<Promise<void>>();
  readonly #onError: (error: unknown) => void;
  #taken = false;
  #ended = false;

  constructor(onError: (error: unknown) => void) {
    this.#onError = onError;
  }

  get ended(): boolean {
    return this.#ended;
  }

  run(work: () => Promise<void>): void {
    if (this.#ended) return;
    const running = this.#take()
      .then(() => (this.#ended ? undefined : work()))
      .catch(this.#onError)
      .finally(() => {
        this.#unfinished.delete(running);
        this.#give();
      });
    this.#unfinished.add(running);
  }

  /** For work that has the turn. Anything may have changed when it comes back. */
  async away<T>(outcome: Promise<T>): Promise<T> {
    this.#give();
    try {
      return await outcome;
    } finally {
      await this.#take();
    }
  }

  /** Resolves once all work has ended or is away. */
  async atRest(): Promise<void> {
    if (this.#taken) await new Promise<void>((resolve) => this.#resting.push(resolve));
  }

  /** Begins nothing more, and resolves once what has begun has ended. */
  async end(): Promise<void> {
    this.#ended = true;
    await Promise.all(this.#unfinished);
  }

  async #take(): Promise<void> {
    if (this.#taken) return new Promise((resolve) => this.#ready.push(resolve));
    this.#taken = true;
  }

  #give(): void {
    const next = this.#ready.shift();
    if (next) return next();
    this.#taken = false;
    for (const resolve of this.#resting.splice(0)) resolve();
  }
}
