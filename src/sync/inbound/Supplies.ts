import { siblingDevice } from '../../core/stored/deliveries.ts';
import type { PacketEntry } from '../packet.ts';

const MAX_REFUSED = 2000;

/** What each peer in a chat cannot supply. */
export class Supplies {
  /** Rises whenever that changes. */
  changes = 0;
  readonly #user: string;
  /** By peer: what they said last that they lack. */
  readonly #lacking = new Map<string, Set<string>>();
  /** By sender and id, whether the refusal will stand. */
  readonly #refused = new Map<string, boolean>();

  constructor(user: string) {
    this.#user = user;
  }

  noteLacking(peer: string, ids: readonly string[]): void {
    if (String(ids) !== String([...(this.#lacking.get(peer) ?? [])])) this.changes++;
    this.#lacking.set(peer, new Set(ids));
  }

  noteRefused(peer: string, id: string, { lasting }: { lasting: boolean }): void {
    if (this.#refused.size >= MAX_REFUSED) this.#refused.clear();
    if (!this.wasRefused(peer, id)) this.changes++;
    this.#refused.set(peer + id, lasting);
  }

  wasRefused(peer: string, id: string): boolean {
    return this.#refused.has(peer + id);
  }

  /** Having only a copy that will always be refused is as good as having none. */
  lacks(peer: string, id: string): boolean {
    return !!this.#lacking.get(peer)?.has(id) || !!this.#refused.get(peer + id);
  }

  /** Whether a copy with no body ends the wait for one. Its author has the last word, and for the user's own, anyone. */
  denies(author: string, sender: string, { coming }: PacketEntry): boolean {
    return !coming && (author === sender || author === this.#user || !!siblingDevice(sender));
  }
}
