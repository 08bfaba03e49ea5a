import { register, type KeyOptions } from '../core/identity/registration.ts';
import { listMessages } from '../core/reading/listing.ts';
import { CORE, Core, type Rejection } from '../core/stored/Core.ts';
import { named } from '../core/stored/Directory.ts';
import { statementFor, submitSigned } from '../core/writing/outsideSigning.ts';
import { chatId } from '../messages/chain.ts';
import { createdAt, type Message } from '../messages/Message.ts';
import { createMemoryStore } from '../storage/MemoryStore.ts';
import type { Store } from '../storage/Store.ts';
import { AppDoor } from './app/AppDoor.ts';
import { STORED_KEY, User } from './User.ts';

type RejectedListener = (event: CustomEvent<Rejection>) => void;

/** An EventTarget whose one event has a type. */
interface RejectedEvents extends EventTarget {
  addEventListener(type: 'rejected', listener: RejectedListener, options?: AddEventListenerOptions): void;
  addEventListener(...args: Parameters<EventTarget['addEventListener']>): void;
  removeEventListener(type: 'rejected', listener: RejectedListener): void;
  removeEventListener(...args: Parameters<EventTarget['removeEventListener']>): void;
}

/**
 * Holds users' public keys and messages, and alone decides what is admitted.
 *
 * @example
 * const server = new Server();
 * server.addEventListener('rejected', ({ detail }) => console.log(detail.code, detail.message));
 * const david = await server.createUser('david');
 * await server.createUser('jenifer');
 * await david.sendTextMessage('hello everybody', 'jenifer');
 */
export class Server extends (EventTarget as new () => RejectedEvents) {
  readonly [CORE]: Core;
  /** @internal */
  readonly app: AppDoor;

  constructor(store: Store = createMemoryStore()) {
    super();
    this[CORE] = new Core(store);
    this.app = new AppDoor(this[CORE]);
    this[CORE].rejections.add((detail) => this.dispatchEvent(new CustomEvent('rejected', { detail })));
  }

  /** Rejects with the code `username-taken` if the name is in use, whatever its case. */
  async createUser(name: string, options?: KeyOptions): Promise<User> {
    return new User((await register(this[CORE], name, options)).name, STORED_KEY, this);
  }

  async getUsers(): Promise<User[]> {
    return (await this[CORE].directory.rows()).flatMap(({ name, local }) =>
      local ? new User(name, STORED_KEY, this) : [],
    );
  }

  /** Each user's name, and their current public key as SPKI PEM. */
  async getPublicKeys(): Promise<Map<string, string>> {
    const users = await this[CORE].directory.all();
    return new Map(
      users.flatMap((user) =>
        user.key && named(users, user.name) === user ? [[user.name, user.key.pem]] : [],
      ),
    );
  }

  /** The string to sign for a message. Hand the same message object to {@link createMessage}. */
  statementFor(message: Message): Promise<string> {
    return statementFor(this[CORE], message);
  }

  /** `true` once the message is verified and stored. Otherwise `false`, after a `rejected` event. */
  async createMessage(message: Message, signature: string): Promise<boolean> {
    return (await submitSigned(this[CORE], message, signature)).accepted;
  }

  /** In order of arrival. Each is verified as it is read, and one that fails is left out. */
  getMessages(): Promise<Message[]> {
    return listMessages(this[CORE]);
  }

  async getAllMessagesFrom(name: string): Promise<Message[]> {
    const id = await this.#idOf(name);
    return id ? listMessages(this[CORE], { by: 'from', id }) : [];
  }

  async getAllMessagesTo(name: string): Promise<Message[]> {
    const id = await this.#idOf(name);
    return id ? listMessages(this[CORE], { by: 'to', id }) : [];
  }

  async getChat(a: string, b: string): Promise<Message[]> {
    const [first, second] = await Promise.all([this.#idOf(a), this.#idOf(b)]);
    return first && second ? listMessages(this[CORE], { by: 'chat', id: chatId(first, second) }) : [];
  }

  /** A new array by creation time, to the millisecond. Messages of the same time keep their order. */
  sortMessages<M extends Message>(messages: readonly M[]): M[] {
    return messages.toSorted((a, b) => createdAt(a) - createdAt(b));
  }

  async #idOf(name: string): Promise<string | undefined> {
    return named(await this[CORE].directory.rows(), name)?.id;
  }
}
