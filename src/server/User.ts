import type { KeyOptions } from '../core/identity/KeyOptions.ts';
import { named } from '../core/stored/Directory.ts';
import { CountersignError } from '../error.ts';
import { checkString } from '../messages/arguments.ts';
import type { Message } from '../messages/Message.ts';
import type { Party, Recipient } from '../messages/statement.ts';
import { TextMessage } from '../messages/TextMessage.ts';
import { VoiceMessage, type Recording } from '../messages/VoiceMessage.ts';
import { CALLS, type Calls, type Operations } from './Calls.ts';
import { Chat } from './Chat.ts';
import type { Device } from './Device.ts';
import type { Found } from './operations/finding.ts';
import type { GivenKey } from './operations/GivenKey.ts';
import type { RelayClient } from './operations/RelayClient.ts';
import type { Server } from './Server.ts';
import { snapshot } from './snapshot.ts';

/**
 * Someone who signs. `server.createUser` makes a new one, and `server.getUser` finds one again. Wherever a method takes a
 * person, give their name or their id.
 */
export class User {
  readonly #name: string;
  readonly #calls: Calls;
  readonly #id: string | undefined;
  /** Without it, the key that the Server has for this user signs. */
  #key: string | GivenKey | undefined;

  /** Pairs a name that the Server knows with its private key. */
  constructor(name: string, privateKey: string, server: Server);
  /** @internal */
  constructor(party: Party, privateKey: undefined, server: Server);
  constructor(who: string | Party, privateKey: string | undefined, server: Server) {
    const calls = (server as Server | undefined)?.[CALLS];
    if (!calls) throw new CountersignError('invalid-argument', '`server` must be a Server.');
    this.#calls = calls;
    if (privateKey === undefined && who instanceof Object) ({ id: this.#id, name: this.#name } = who);
    // A missing key must not stand for the stored one.
    else [this.#name, this.#key] = [checkString(who, '`name`'), privateKey ?? ''];
  }

  /** @internal At once, and unchecked. It is not on Server, which would bring User and Chat to the first screen. */
  static of(server: Server, party: Party): User {
    return new User(party, undefined, server);
  }

  /** The fingerprint of their first key. It stays the same when they replace that key. */
  get id(): string {
    return this.#party.id;
  }

  /** @internal A program may have an `id` of its own for a user, from before there was this one. */
  set id(value: string) {
    Object.defineProperty(this, 'id', { value, writable: true, enumerable: true, configurable: true });
  }

  /** Their name, which is theirs for life. */
  getUsername(): string {
    return this.#name;
  }

  /** `true` once the Server has verified and stored it. Otherwise its `rejected` event says why not. */
  async sendTextMessage(text: string, receiver: string): Promise<boolean> {
    return this.#send(new TextMessage(text, this.#name, receiver));
  }

  /** As {@link sendTextMessage}. With no recording, the voice is five random bytes. */
  async sendVoiceMessage(receiver: string, recording?: Recording | Uint8Array): Promise<boolean> {
    return this.#send(new VoiceMessage(this.#name, receiver, recording));
  }

  /** Strangers' requests, then chats by their newest message, then those with contacts and own users that are still empty. */
  async chats(): Promise<Chat[]> {
    return (await this.#run((to, me) => to.listChats(this.#calls.core, me))).map(this.#chat);
  }

  /**
   * The chat with a person or a group, by name or id, or by the chat's own id. Rejects with `unknown-receiver` if there is
   * none, and with `ambiguous-name` if a name fits several.
   */
  chat(personOrGroup: string): Promise<Chat> {
    return this.#run((to, me) => to.findChat(this.#calls.core, me, personOrGroup)).then(this.#chat);
  }

  /** @internal At once, and unchecked. */
  chatWith({ id, name, roster }: Recipient): Chat {
    return this.#chat({ route: { from: this.#party, to: { id, name, roster } } });
  }

  /** Founds a group of this user, who is its admin, and these people. */
  createGroup(name: string, members: readonly string[]): Promise<Chat> {
    const given = snapshot(members);
    return this.#run((to, me) => to.foundGroup(this.#calls.core, me, name, given)).then(this.#chat);
  }

  /**
   * Goes on with another key: a new one, or the one given. Both keys sign the change, so the id stays and all that was
   * signed still holds. A user with an outside signer must give the next `signer` or `privateKey`.
   */
  replaceKey(options?: KeyOptions): Promise<void> {
    const given = snapshot(options);
    return this.#run(async (to, me) => {
      await to.replaceKey(this.#calls.core, me, given);
      this.#key = undefined;
    });
  }

  /**
   * Resolves once signed in to a relay, and from then on reconnects by itself. If this first attempt fails, it rejects
   * with `relay-unreachable` or `relay-refused`, and the user stays as they were. A user is on one relay at a time.
   */
  connect(url: string, options?: { token?: string | undefined }): Promise<void> {
    const given = snapshot(options);
    return this.#onRelay((relay) => relay.connect(url, given));
  }

  /** Gives what is unsent a few seconds to reach the relay, then hangs up. The rest goes after the next `connect`. */
  disconnect(): Promise<void> {
    return this.#onRelay((relay) => relay.disconnect());
  }

  /**
   * The link with which someone starts a chat with this user, in the app or with {@link accept}. Whoever opens it is a
   * contact at once. It holds the relay's token, and stays the same. The user must have connected before.
   */
  invite(): Promise<string> {
    return this.#onRelay((relay) => relay.invite());
  }

  /**
   * Opens someone's invite link, and gives the chat with them. The user is connected to their own relay, or to the link's
   * if they have never had one. Given a chat that is a stranger's `request`, it accepts that.
   */
  accept(link: string | Chat): Promise<Chat> {
    const found =
      link instanceof Chat
        ? this.#run((to, me) => to.acceptRequest(this.#calls.core, me, link.id))
        : this.#onRelay((relay) => relay.accept(link));
    return found.then(this.#chat);
  }

  /**
   * Gives this user, with their key, to the device whose `server.requestLink` made the link and the code. It resolves once
   * that is one of their {@link devices}; stay connected for the history to follow. Rejects with `wrong-code` or `bad-link`.
   */
  linkDevice(link: string, code: string): Promise<void> {
    return this.#onRelay((relay) => relay.linkDevice(link, code));
  }

  /** This device and those linked with it, oldest first. */
  devices(): Promise<Device[]> {
    return this.#run(async (to, me) => (await to.linking()).devicesOf(this.#calls.core, me));
  }

  /** Stops another device's mail. It keeps what it has, the key too, so call {@link replaceKey} if it was lost. */
  unlink(id: string): Promise<void> {
    return this.#run(async (to, me) => (await to.linking()).unlinkDevice(this.#calls.core, me, id));
  }

  get #party(): Party {
    const id = this.#id ?? named(this.#calls.core.directory.lastRead, this.#name)?.id;
    if (id) return { id, name: this.#name };
    throw new CountersignError(
      'unknown-sender',
      'The Server has not read this user yet. Use server.getUser.',
    );
  }

  readonly #chat = ({ route, request }: Found): Chat => new Chat(this.#calls, route, request);

  #send(message: Message): Promise<boolean> {
    return this.#calls.run(
      async (to) => (await to.send(this.#calls.core, message, this.#givenKey(to)?.read)).accepted,
    );
  }

  #run<T>(work: (operations: Operations, me: Party) => Promise<T>): Promise<T> {
    return this.#calls.run(async (to) => work(to, await this.#me(to)));
  }

  #onRelay<T>(work: (relay: RelayClient) => Promise<T>): Promise<T> {
    return this.#calls.begin(async (to) => ({
      result: work(await to.relayClientOf(this.#calls, await this.#me(to))),
    }));
  }

  async #me(operations: Operations): Promise<Party> {
    return (await this.#givenKey(operations)?.holder(this.#calls.core, this.#name)) ?? this.#party;
  }

  #givenKey(to: Operations): GivenKey | undefined {
    if (this.#key !== undefined && !(this.#key instanceof to.GivenKey))
      this.#key = new to.GivenKey(this.#key);
    return this.#key;
  }
}
