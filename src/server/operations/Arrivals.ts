import { sees, viewOf } from '../../core/reading/groups.ts';
import { inspect } from '../../core/reading/inspection.ts';
import { threaded } from '../../core/reading/timeline.ts';
import { findEntry } from '../../core/stored/entries.ts';
import { ChatRow, EntryRow, wellFormed, type Rows } from '../../storage/schema.ts';
import { nextOrder, type Touched } from '../../storage/Store.ts';
import type { Calls } from '../Calls.ts';
import type { Item } from '../Item.ts';
import { ItemReader } from './ItemReader.ts';

/** Finds the new items in each commit. A commit also rewrites old rows, to move, erase or mend them. */
export class Arrivals {
  readonly #calls: Calls;
  /** The lowest `order` that has not been seen. */
  #next: number;
  /** Those that came without their bodies, and are announced when these follow. */
  readonly #lacking = new Set<number>();

  private constructor(calls: Calls, next: number) {
    this.#calls = calls;
    this.#next = next;
  }

  /** `next` and `chats` are from before the first commit. They tell which bodies an earlier run was still waiting for. */
  static async open(calls: Calls, next: number, chats: readonly unknown[]): Promise<Arrivals> {
    const arrivals = new Arrivals(calls, next);
    for (const id of chats.flatMap((chat) => wellFormed(ChatRow, chat)?.coming ?? [])) {
      const row = await findEntry(calls.core.store, id);
      if (row) arrivals.#lacking.add(row.order);
    }
    return arrivals;
  }

  async *in({ entries = [], users }: Touched): AsyncGenerator<Item> {
    const { store } = this.#calls.core;
    const orders = [...new Set(entries.map(Number))].sort((a, b) => a - b);
    const due = orders.filter((order) => order >= this.#next || this.#lacking.has(order));
    this.#next = Math.max(this.#next, (orders.at(-1) ?? 0) + 1);
    if (users) {
      // That is a restore, a change of key or the removal of a user: nothing is news, and orders may be free again.
      this.#next = Math.min(this.#next, await nextOrder(store, 'entries'));
      return;
    }
    for (const order of due) {
      const row = wellFormed(EntryRow, await store.get('entries', order));
      if (row?.lacking) this.#lacking.add(order);
      else {
        this.#lacking.delete(order);
        const item = row && (await this.#itemOf(row));
        if (item) yield item;
      }
    }
  }

  /** As its sender sees it or, if they are elsewhere, the first own user who may. */
  async #itemOf(row: Rows['entries']): Promise<Item | undefined> {
    const { core } = this.#calls;
    const [entry] = await inspect(core, [row]);
    if (!entry?.verified) return undefined;
    const own = (await core.directory.rows()).flatMap(({ id, local }) => (local ? id : []));
    for (const user of own.includes(row.from) ? [row.from] : own) {
      const view = await viewOf(core, row.chat, user);
      if (sees(view, row.position))
        return new ItemReader(this.#calls, view, user).read(await threaded(core, view, entry));
    }
    return undefined;
  }
}
