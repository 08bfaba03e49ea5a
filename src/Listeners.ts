export class Listeners<T = void> {
  readonly #listeners = new Set<(value: T) => void>();

  /** Returns the way to stop listening. */
  readonly add = (listener: (value: T) => void): (() => void) => {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  };

  tell(value: T): void {
    for (const listener of [...this.#listeners]) listener(value);
  }
}
