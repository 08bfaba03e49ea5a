/** Runs something after a delay that doubles each time, until it is reset. It is told how often it has run since. */
export class Backoff {
  readonly #firstMs: number;
  readonly #longestMs: number;
  readonly #run: (round: number) => void;
  #delayMs: number;
  #rounds = 0;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(firstMs: number, longestMs: number, run: (round: number) => void) {
    this.#firstMs = this.#delayMs = firstMs;
    this.#longestMs = longestMs;
    this.#run = run;
  }

  /** Does nothing if it is already waiting. The jitter keeps a relay's clients from all returning at once. */
  schedule(): void {
    this.#timer ??= setTimeout(
      () => {
        this.#timer = undefined;
        this.#delayMs = Math.min(this.#longestMs, this.#delayMs * 2);
        this.#run(this.#rounds++);
      },
      this.#delayMs * (0.75 + Math.random() / 2),
    );
  }

  reset(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#delayMs = this.#firstMs;
    this.#rounds = 0;
  }
}
