import type { Core } from '../core/stored/Core.ts';
import { CountersignError } from '../error.ts';
import { createQueue } from '../queue.ts';

export type Operations = typeof import('./operations/index.ts');

/** Work that has had its turn, and goes on. */
export interface Begun<T> {
  result: Promise<T>;
}

/** The calls made on one Server, its users and their chats. They run one at a time, in the order in which they were made. */
export class Calls {
  readonly core: Core;
  /** What `close` has to end before it lets go of the store. */
  readonly closers = new Set<() => Promise<void>>();
  /** Settles once every commit so far has had its event. */
  announced: Promise<unknown> | undefined;
  unsubscribe: (() => void) | undefined;
  readonly #inTurn = createQueue();
  #operations: Operations | undefined;
  #closing: Promise<void> | undefined;

  constructor(core: Core) {
    this.core = core;
  }

  /** The work is loaded on demand, so that a page need not fetch it for its first screen. */
  async load(): Promise<Operations> {
    return (this.#operations ??= await import('./operations/index.ts'));
  }

  run<T>(work: (operations: Operations) => T | Promise<T>): Promise<T> {
    if (this.#closing) return Promise.reject(closed());
    return this.#inTurn(async () => {
      const result = await work(await this.load());
      await this.announced;
      return result;
    });
  }

  /** It starts in its turn, but a wait for the network must not hold up the calls behind it. */
  async begin<T>(work: (operations: Operations) => Promise<Begun<T>>): Promise<T> {
    const { result } = await this.run(async (operations) => {
      const begun = await work(operations);
      // It may fail before it is awaited.
      begun.result.catch(() => undefined);
      return begun;
    });
    return result;
  }

  close(): Promise<void> {
    return (this.#closing ??= this.#inTurn(async () => {
      await Promise.all([...this.closers].map((close) => close()));
      this.unsubscribe?.();
      await this.announced;
      this.core.lock();
      this.core.store.close();
    }));
  }
}

export function closed(): CountersignError {
  return new CountersignError('closed', 'This Server has been closed.');
}

export const CALLS = Symbol('calls');
