import type { GroupChange } from '../core/groups/changeGroup.ts';
import type { Route } from '../core/writing/sending.ts';
import { chatOf } from '../messages/chain.ts';
import type { Calls, Operations } from './Calls.ts';
import type { Item } from './Item.ts';
import type { Outgoing } from './Outgoing.ts';
import { snapshot } from './snapshot.ts';

/**
 * One user's side of a chat with a person or a group. Get one from `user.chat`. A refusal rejects with a
 * `CountersignError`.
 *
 * @example
 * const chat = await david.chat('jenifer');
 * const id = await chat.send({ text: 'Forty crates by Friday', approval: true });
 * await (await jenifer.chat('david')).answer(id, 'approved');
 * const proof = await chat.exportProof();
 */
export class Chat {
  /** The same for everyone in it. */
  readonly id: string;
  /** The other person's name or the group's, as it was when this object was made. */
  readonly name: string;
  /** Whether a stranger was asking to talk when this object was made. Their messages come after `user.accept(chat)`. */
  readonly request: boolean;
  readonly #calls: Calls;
  readonly #route: Route;

  /** @internal */
  constructor(calls: Calls, route: Route, request = false) {
    this.id = chatOf(route);
    this.name = route.to.name;
    this.request = request;
    this.#calls = calls;
    this.#route = route;
  }

  /** Gives the item's id once it is signed and stored. It reaches another device when the user is connected. */
  send(message: Outgoing): Promise<string> {
    const given = snapshot(message);
    return this.#run((to, core, route) => to.sendMessage(core, route, given));
  }

  /** Signs a new version of one's own text or caption. Answers to earlier versions do not carry over. */
  edit(id: string, text: string): Promise<void> {
    return this.#run((to, core, route) => to.edit(core, route, id, text));
  }

  /** Signs that one takes one's own message back. What was signed stays with those who have it. */
  withdraw(id: string): Promise<void> {
    return this.#run((to, core, route) => to.withdraw(core, route, id));
  }

  /** Replaces one's reaction to an item. An empty string takes it back. */
  react(id: string, emoji: string): Promise<void> {
    return this.#run((to, core, route) => to.react(core, route, id, emoji));
  }

  /**
   * Signs an answer to someone's request for approval. It rejects with `not-allowed` if that was withdrawn, is already
   * answered, or was edited since this user last read it as an item: nobody signs for words they have not seen.
   */
  answer(id: string, answer: 'approved' | 'declined'): Promise<void> {
    return this.#run((to, core, route) => to.answer(core, route, id, answer));
  }

  /** Signs a receipt for all that is in the chat, if one is owed. */
  markRead(): Promise<void> {
    return this.markReadUpTo(Infinity);
  }

  /** @internal Starts to load what its methods will need. */
  prepare(): void {
    this.#calls.load().catch(() => undefined);
  }

  /** @internal Does nothing while there are messages past this position. */
  markReadUpTo(position: number): Promise<void> {
    return this.#run((to, core, route) => to.markRead(core, route, position));
  }

  /** Adds a person, by name or id, to a group. Only its admin may. */
  add(person: string): Promise<void> {
    return this.#run((to, core, route) => to.addMember(core, route, person));
  }

  /** Removes a member, by name or id, from a group. Only its admin may. */
  remove(person: string): Promise<void> {
    return this.#run((to, core, route) => to.removeMember(core, route, person));
  }

  /** Leaves a group. An admin hands it to its longest-standing member. */
  leave(): Promise<void> {
    return this.change({ remove: this.#route.from.id });
  }

  /** @internal Renames a group, or changes several members, in one roster. */
  change(change: GroupChange): Promise<void> {
    return this.#run((to, core, route) => to.changeRoster(core, route, change));
  }

  /**
   * The newest `limit` items, or those just before the item `before`, oldest first. `limit` is 50 by default, and may be
   * `Infinity`. Each is verified as it is read, and one that fails or was erased is left out.
   */
  messages(options?: { before?: string | undefined; limit?: number | undefined }): Promise<Item[]> {
    const given = snapshot(options);
    return this.#run((to, _, route) => to.readItems(this.#calls, route, given));
  }

  /**
   * The bytes of a ZIP that this user signs for: the whole chat, or from the item `first` to the item `last` with all that
   * was later signed about those. The items in `withhold` are in it without their content. If the user's relay has
   * a witness, it first waits a few seconds at most for {@link witness}.
   */
  exportProof(options?: {
    first?: string | undefined;
    last?: string | undefined;
    withhold?: readonly string[] | undefined;
  }): Promise<Uint8Array<ArrayBuffer>> {
    const given = snapshot(options);
    return this.#calls.begin((to) => to.exportWitnessed(this.#calls, this.#route, given));
  }

  /**
   * Resolves once all that is in the chat has a timestamp from the witness of the user's relay. Other calls go on
   * meanwhile. Rejects with `bad-relay` if the user is not connected, or with `relay-unreachable`, `no-witness` or
   * `witness-failed`.
   */
  witness(): Promise<void> {
    return this.#calls.begin((to) => to.witnessChat(this.#calls, this.#route));
  }

  #run<T>(work: (operations: Operations, core: Calls['core'], route: Route) => Promise<T>): Promise<T> {
    return this.#calls.run((operations) => work(operations, this.#calls.core, this.#route));
  }
}
