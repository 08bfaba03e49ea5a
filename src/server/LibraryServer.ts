import { CORE } from '../core/stored/Core.ts';
import { CountersignError } from '../error.ts';
import { createdAt, Message } from '../messages/Message.ts';
import { createMemoryStore } from '../storage/MemoryStore.ts';
import type { Store } from '../storage/Store.ts';
import { announceMessages } from './announceMessages.ts';
import { CALLS } from './Calls.ts';
import type { Details, EventOf } from './events.ts';
import { guarded } from './guarded.ts';
import { Server as ServerOverStore } from './Server.ts';

// What only a program needs is added here, so that the page does not load it for its first screen.

type Listener<Type extends keyof Details> = (event: EventOf<Details[Type]>) => unknown;
type Add = Parameters<EventTarget['addEventListener']>;
type Remove = Parameters<EventTarget['removeEventListener']>;

/**
 * Holds users' public keys and messages, and alone decides what is admitted. Calls on it, its users and their chats take
 * effect in the order in which they are made, whether or not they are awaited.
 *
 * @example
 * const server = new Server();
 * server.addEventListener('message', ({ detail }) => console.log(detail.from.name, detail.text));
 * const david = await server.createUser('david');
 * await server.createUser('jenifer');
 * await (await david.chat('jenifer')).send({ text: 'hello everybody' });
 */
export class Server extends ServerOverStore {
  #announcing = false;

  /** Without a store, the data lasts as long as the program. */
  constructor(store?: Store) {
    store ??= createMemoryStore();
    if (!(store as Partial<Store>).exclusive)
      throw new CountersignError('invalid-argument', '`store` must be a Store. Was its promise awaited?');
    super(store);
    this[CORE].rejections.add((detail) => this.dispatchEvent(new CustomEvent('rejected', { detail })));
  }

  /** A listener that throws or rejects is logged with `console.error`, and breaks nothing. */
  override addEventListener<Type extends keyof Details>(
    type: Type,
    listener: Listener<Type>,
    options?: Add[2],
  ): void;
  override addEventListener(...args: Add): void;
  override addEventListener(type: string, listener: unknown, options?: Add[2]): void {
    super.addEventListener(type, guarded(listener), options);
    // An item costs a second check of its message, so none is made until someone listens.
    if (type !== 'message' || this.#announcing) return;
    this.#announcing = true;
    announceMessages(this[CALLS], (detail) => this.dispatchEvent(new CustomEvent(type, { detail })));
  }

  override removeEventListener<Type extends keyof Details>(
    type: Type,
    listener: Listener<Type>,
    options?: Remove[2],
  ): void;
  override removeEventListener(...args: Remove): void;
  override removeEventListener(type: string, listener: unknown, options?: Remove[2]): void {
    super.removeEventListener(type, guarded(listener), options);
  }

  /** A new array by creation time, to the millisecond. Messages of the same time keep their order. */
  sortMessages<M extends Message>(messages: readonly M[]): M[] {
    const given: unknown = messages;
    if (!Array.isArray(given) || !given.every((each) => each instanceof Message))
      throw new CountersignError('invalid-argument', '`messages` must be an array of Messages.');
    return messages.toSorted((a, b) => createdAt(a) - createdAt(b));
  }
}
