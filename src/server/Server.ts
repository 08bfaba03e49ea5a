import type { KeyOptions, OutsideSigner } from '../core/identity/KeyOptions.ts';
import { CORE, Core } from '../core/stored/Core.ts';
import type { Message } from '../messages/Message.ts';
import type { Store } from '../storage/Store.ts';
import { CALLS, Calls, type Operations } from './Calls.ts';
import type { LinkRequest } from './Device.ts';
import { snapshot } from './snapshot.ts';
import type { User } from './User.ts';

/** The one door to users, chats and messages, for the app and for anyone's program. */
export class Server extends EventTarget {
  /** @internal */
  readonly [CORE]: Core;
  /** @internal */
  readonly [CALLS]: Calls;

  constructor(store: Store) {
    super();
    this[CORE] = new Core(store);
    this[CALLS] = new Calls(this[CORE]);
  }

  /**
   * Makes a user with a new key, a given `privateKey`, or an outside `signer`. Rejects with the code `username-taken` if
   * the name is in use, whatever its case.
   */
  createUser(name: string, options?: KeyOptions): Promise<User> {
    const given = snapshot(options);
    return this.#run(async (to, core) => to.User.of(this, await to.createUser(core, name, given)));
  }

  /**
   * One of this store's own users, by name or id. A user with an outside signer needs it again after each start, and a
   * signer with another key is refused with `wrong-key`.
   */
  getUser(name: string, options?: { signer?: OutsideSigner | undefined }): Promise<User | undefined> {
    const given = snapshot(options);
    return this.#run(async (to, core) => {
      const party = await to.findUser(core, name, given);
      return party && to.User.of(this, party);
    });
  }

  /** This store's own users, in the order in which they were made. */
  getUsers(): Promise<User[]> {
    return this.#run(async (to, { directory }) =>
      (await directory.rows()).flatMap((row) => (row.local ? to.User.of(this, row) : [])),
    );
  }

  /**
   * Asks for a user from another device to be linked to this one, through the relay that they are on. `name` is what
   * their devices will call it.
   */
  async requestLink(
    url: string,
    options?: { token?: string | undefined; name?: string | undefined },
  ): Promise<LinkRequest> {
    const given = snapshot(options);
    const [to, linking] = await this.#run(
      async (operations) => [operations, await operations.linking()] as const,
    );
    const request = await linking.askToBeLinked(this[CALLS], url, given);
    const user = request.user.then((party) => to.User.of(this, party));
    // Nobody has to wait for it.
    user.catch(() => undefined);
    return { ...request, user };
  }

  /** Each user's name, and their current public key as SPKI PEM. Contacts are in it too. */
  getPublicKeys(): Promise<Map<string, string>> {
    return this.#run((to, core) => to.publicKeys(core));
  }

  /** The string to sign for a message. Hand the same message object to {@link createMessage}. */
  statementFor(message: Message): Promise<string> {
    return this.#run((to, core) => to.statementFor(core, message));
  }

  /** `true` once the message is verified and stored. Otherwise `false`, after a `rejected` event. */
  createMessage(message: Message, signature: string): Promise<boolean> {
    return this.#run(async (to, core) => (await to.submitSigned(core, message, signature)).accepted);
  }

  /** In order of arrival. Each is verified as it is read, and one that fails is left out. */
  getMessages(): Promise<Message[]> {
    return this.#run((to, core) => to.listMessages(core));
  }

  /** As {@link getMessages}, from one user. */
  getAllMessagesFrom(name: string): Promise<Message[]> {
    return this.#run((to, core) => to.listByName(core, 'from', name));
  }

  /** As {@link getMessages}, to one user. */
  getAllMessagesTo(name: string): Promise<Message[]> {
    return this.#run((to, core) => to.listByName(core, 'to', name));
  }

  /** As {@link getMessages}, between two users. */
  getChat(a: string, b: string): Promise<Message[]> {
    return this.#run((to, core) => to.listBetween(core, a, b));
  }

  /** All users, stored keys and history as one encrypted file, which the app can restore too. */
  backup(passphrase: string): Promise<Blob> {
    return this.#run((to, core) => to.backUp(core, passphrase));
  }

  /** Adds what a backup holds to what is here: all of it, or nothing. It fires no `message` events. */
  restore(file: Blob | Uint8Array | ArrayBuffer, passphrase: string): Promise<void> {
    const given = snapshot(file);
    return this.#run((to, core) => to.restore(core, given, passphrase));
  }

  /** Finishes the calls already made, disconnects every user, and closes the store. Later calls reject with `closed`. */
  close(): Promise<void> {
    return this[CALLS].close();
  }

  #run<T>(work: (operations: Operations, core: Core) => Promise<T>): Promise<T> {
    return this[CALLS].run((operations) => work(operations, this[CORE]));
  }
}
