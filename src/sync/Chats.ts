import { readGroup } from '../core/reading/groups.ts';
import { inspectSpan, type Entry } from '../core/reading/inspection.ts';
import { readChat, type Chat } from '../core/stored/chats.ts';
import type { Core } from '../core/stored/Core.ts';
import { storedHistory } from '../core/stored/storedHistory.ts';
import { isGroupChat } from '../messages/chain.ts';
import type { Statement } from '../messages/statement.ts';
import type { Group } from '../rules/Group.ts';
import type { History } from '../rules/history.ts';
import type { Touched } from '../storage/Store.ts';

const MAX_REMEMBERED = 2000;

/** A chat as it stood at one moment. */
export interface Snapshot {
  chat: Chat;
  group: Group | undefined;
  history: History;
  /** Changes whenever the group's members may have. */
  membership: string;
}

/** Spares each of a group's channels reading and verifying the same again. Admission does not rely on it. */
export class Chats {
  readonly #core: Core;
  readonly #snapshots = new Map<string, Snapshot>();
  readonly #outdated = new Set<string>();
  readonly #statements = new Map<string, Statement>();
  /** Verified rows, by chat and position. */
  readonly #entries = new Map<string, Entry>();
  #rewrites = 0;

  constructor(core: Core) {
    this.#core = core;
  }

  onCommit({ chats = [], entries = [] }: Touched): void {
    for (const chat of chats) this.#outdated.add(String(chat));
    // Rows are rewritten to erase, move or fill them in.
    const lowest = entries.reduce<number>((least, order) => Math.min(least, Number(order)), Infinity);
    if (entries.length > 0) this.#rewrites++;
    if ([...this.#entries.values()].some(({ order }) => order >= lowest)) this.#entries.clear();
  }

  /** Lets go of what was read for work that is done. */
  forgetRows(): void {
    this.#entries.clear();
    this.#statements.clear();
  }

  async read(id: string): Promise<Snapshot> {
    const known = this.#snapshots.get(id);
    if (!this.#outdated.delete(id) && known) return known;
    this.#snapshots.delete(id);
    const chat = await readChat(this.#core.store, id);
    const membership = `${chat.revision ?? 0} ${chat.rosters.join()}`;
    const same = known?.membership === membership;
    const { group, damaged } =
      same || !isGroupChat(id) ? { group: known?.group, damaged: false } : await readGroup(this.#core, chat);
    const snapshot = { chat, group, membership, history: this.#historyOf(id) };
    if (!damaged && (!group || group.current)) this.#snapshots.set(id, snapshot);
    return snapshot;
  }

  async span(chat: string, first: number, last: number): Promise<Entry[]> {
    const known = Array.from({ length: last - first + 1 }, (_, index) =>
      this.#entries.get(`${chat} ${first + index}`),
    );
    if (known.every((each) => !!each)) return known;
    const rewrites = this.#rewrites;
    const entries = await inspectSpan(this.#core, chat, first, last);
    if (this.#entries.size > MAX_REMEMBERED) this.#entries.clear();
    if (isGroupChat(chat) && rewrites === this.#rewrites)
      for (const entry of entries) if (entry.verified) this.#entries.set(`${chat} ${entry.position}`, entry);
    return entries;
  }

  #historyOf(chat: string): History {
    const stored = storedHistory(this.#core, undefined, chat);
    return {
      ...stored,
      find: async (id) => {
        const statement = this.#statements.get(`${chat} ${id}`) ?? (await stored.find(id));
        if (this.#statements.size > MAX_REMEMBERED) this.#statements.clear();
        if (statement) this.#statements.set(`${chat} ${id}`, statement);
        return statement;
      },
    };
  }
}
