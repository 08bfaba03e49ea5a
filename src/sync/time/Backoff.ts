import { Alarm } from './Alarm.ts';
import type { Clock } from './Clock.ts';

/** Runs something after a delay that doubles each time, until it is reset. It is told how often it has run since. */
export class Backoff {
  readonly #clock: Clock;
  readonly #alarm: Alarm;
  readonly #firstMs: number;
  readonly #longestMs: number;
  #rounds = 0;

  constructor(clock: Clock, firstMs: number, longestMs: number, run: (round: number) => void) {
    this.#clock = clock;
    this.#firstMs = firstMs;
    this.#longestMs = longestMs;
    this.#alarm = new Alarm(clock, () => run(this.#rounds++));
  }

  get isWaiting(): boolean {
    return this.#alarm.isSet;
  }

  /** Does nothing if it is already waiting. The jitter keeps a relay's clients from all returning at once. */
  schedule(atLeastMs = 0): void {
    const delayMs = Math.max(atLeastMs, Math.min(this.#longestMs, this.#firstMs * 2 ** this.#rounds));
    if (!this.isWaiting) this.#alarm.set(delayMs * (1 + this.#clock.random() / 4));
  }

  reset(): void {
    this.#alarm.clear();
    this.#rounds = 0;
  }
}
