const MAX_BYTES = 32_000_000;

/** The bytes of packs that are about to be read, which saves fetching them from NATS. The oldest give way. */
export class Bodies {
  readonly #bodies = new Map<string, Uint8Array>();
  #bytes = 0;

  get(key: string): Uint8Array | undefined {
    return this.#bodies.get(key);
  }

  set(key: string, body: Uint8Array): void {
    this.delete(key);
    this.#bodies.set(key, body);
    this.#bytes += body.length;
    for (const oldest of this.#bodies.keys()) {
      if (this.#bytes <= MAX_BYTES) break;
      this.delete(oldest);
    }
  }

  delete(key: string): void {
    this.#bytes -= this.#bodies.get(key)?.length ?? 0;
    this.#bodies.delete(key);
  }
}
