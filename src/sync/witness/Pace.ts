/** Allows a few at once, and after those one in each interval. */
export class Pace {
  readonly #burst: number;
  readonly #intervalMs: number;
  /** When the whole burst is allowed again. */
  #restedAt = -Infinity;

  constructor(burst: number, intervalMs: number) {
    this.#burst = burst;
    this.#intervalMs = intervalMs;
  }

  nextAt(now: number): number {
    // A clock that was set back must not make it wait for the difference.
    this.#restedAt = Math.min(this.#restedAt, now + this.#burst * this.#intervalMs);
    return this.#restedAt - (this.#burst - 1) * this.#intervalMs;
  }

  spend(now: number): void {
    this.#restedAt = Math.max(this.#restedAt, now) + this.#intervalMs;
  }
}
