/** A token bucket. It starts full, and may be overdrawn. */
export class Allowance {
  readonly #most: number;
  readonly #perMs: number;
  #left: number;
  #at = performance.now();

  constructor(most: number, fillsInMs: number) {
    this.#left = this.#most = most;
    this.#perMs = most / fillsInMs;
  }

  get isFull(): boolean {
    return this.#refill() === this.#most;
  }

  get isOverdrawn(): boolean {
    return this.#refill() < 0;
  }

  /** Spends the amount if anything is left beyond the `reserve`, which is a part of the whole. */
  take(amount: number, reserve = 0): boolean {
    if (this.#refill() < 1 + this.#most * reserve) return false;
    this.spend(amount);
    return true;
  }

  spend(amount: number): void {
    this.#left -= amount;
  }

  #refill(): number {
    const now = performance.now();
    this.#left = Math.min(this.#most, this.#left + (now - this.#at) * this.#perMs);
    this.#at = now;
    return this.#left;
  }
}
