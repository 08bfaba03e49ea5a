import type { Clock } from './Clock.ts';

/** One timer, which can be set anew. */
export class Alarm {
  readonly #clock: Clock;
  readonly #ring: () => void;
  #cancel: (() => void) | undefined;

  constructor(clock: Clock, ring: () => void) {
    this.#clock = clock;
    this.#ring = ring;
  }

  get isSet(): boolean {
    return !!this.#cancel;
  }

  set(afterMs: number): void {
    this.clear();
    this.#cancel = this.#clock.after(afterMs, () => {
      this.#cancel = undefined;
      this.#ring();
    });
  }

  clear(): void {
    this.#cancel?.();
    this.#cancel = undefined;
  }
}
