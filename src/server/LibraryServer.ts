import { createMemoryStore } from '../storage/MemoryStore.ts';
import type { Store } from '../storage/Store.ts';
import { Server as ServerOverStore } from './Server.ts';

// The default store is given here, because the page has its own and should not load this one for its first screen.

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
  /** Without a store, the data lasts as long as the program. */
  constructor(store: Store = createMemoryStore()) {
    super(store);
  }
}
