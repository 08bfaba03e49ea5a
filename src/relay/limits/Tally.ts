/** The part of any limit that large things may take. The rest is kept for small mail. */
const LARGE = 0.8;

/** How much is held under each key, with small and large things apart. */
export class Tally {
  readonly #held = new Map<string, { small: number; large: number }>();

  add(key: string, large: boolean, amount: number): void {
    let held = this.#held.get(key);
    if (!held) this.#held.set(key, (held = { small: 0, large: 0 }));
    held[large ? 'large' : 'small'] += amount;
    if (held.small === 0 && held.large === 0) this.#held.delete(key);
  }

  of(key: string, large: boolean): number {
    return this.#held.get(key)?.[large ? 'large' : 'small'] ?? 0;
  }

  /** For a limit that nothing may pass. */
  fits(key: string, large: boolean, amount: number, limit: number): boolean {
    const held = this.#held.get(key) ?? { small: 0, large: 0 };
    if (large && held.large > 0 && held.large + amount > limit * LARGE) return false;
    return held.small + held.large + amount <= limit;
  }

  /** However small a share is, it takes one thing of each size, so that anything gets through in turn. */
  fitsShare(key: string, large: boolean, amount: number, share: number): boolean {
    if (this.of(key, large) === 0) return true;
    if (large) return this.fits(key, large, amount, share);
    return this.of(key, false) + Math.min(this.of(key, true), share * LARGE) + amount <= share;
  }
}
