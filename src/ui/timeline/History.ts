import { messageOf } from '../../error.ts';
import { markRead, readChat } from '../../server/chats.ts';
import type { Core } from '../../server/Core.ts';
import { inspectOne } from '../../server/inspection.ts';
import { readAfter, readBefore, type Page, type TimelineItem } from '../../server/timeline.ts';
import { createQueue } from '../../storage/queue.ts';
import { coalesced } from '../app/coalesced.ts';
import { Model } from '../app/Model.ts';
import { statementOf } from './rows.ts';

export interface HistoryState extends Page {
  /** What last changed the items, which decides how the view keeps its place. */
  change: 'none' | 'opened' | 'older' | 'newer' | 'checked';
  /** Where the unread messages began when the chat was opened. */
  firstUnread?: number;
  unread: number;
  /** The last item to arrive while the chat was open. */
  arrived?: TimelineItem;
  problem?: string;
}

/** The part of a chat that has been read and verified: the newest page, and older ones as they are asked for. */
export class History extends Model<HistoryState> {
  readonly #core: Core;
  readonly #chat: string;
  readonly #me: string;
  readonly #queue = createQueue();

  constructor(core: Core, chat: string, me: string) {
    super({ first: 1, last: 0, items: [], change: 'none', unread: 0 });
    this.#core = core;
    this.#chat = chat;
    this.#me = me;
  }

  open(): () => void {
    void this.#inTurn(async () => {
      const unread = (await readChat(this.#core.store, this.#chat)).unread[this.#me];
      const page = await readBefore(this.#core, this.#chat);
      this.update({ ...page, change: 'opened', firstUnread: unread?.first, unread: unread?.count ?? 0 });
    });
    const catchUp = coalesced(() => this.#inTurn(() => this.#loadNewer()));
    return this.#core.store.subscribe(({ chats }) => {
      if (chats?.includes(this.#chat)) catchUp();
    });
  }

  loadOlder(): void {
    const { first } = this.state;
    if (first <= 1) return;
    void this.#inTurn(async () => {
      if (this.state.first !== first) return;
      const page = await readBefore(this.#core, this.#chat, first);
      this.update({ first: page.first, items: [...page.items, ...this.state.items], change: 'older' });
    });
  }

  markRead(): void {
    // Failing to note what was read, on a full disk say, is not worth an interruption.
    markRead(this.#core.store, this.#chat, this.#me).catch(() => undefined);
  }

  /** Checks one row again, media included. */
  recheck(order: number): void {
    void this.#inTurn(async () => {
      const entry = await inspectOne(this.#core, order);
      const items = this.state.items.map((item) =>
        'order' in item && item.order === order ? (entry ?? { position: item.position, missing: 1 }) : item,
      );
      this.update({ items, change: 'checked' });
    });
  }

  async #loadNewer(): Promise<void> {
    const { length, unread } = await readChat(this.#core.store, this.#chat);
    while (this.state.last < length) {
      const { last, items } = await readAfter(this.#core, this.#chat, this.state.last);
      const answered = items.some((item) => statementOf(item)?.from.id === this.#me);
      this.update({
        last,
        items: [...this.state.items, ...items],
        change: 'newer',
        arrived: items.at(-1),
        firstUnread: answered ? undefined : this.state.firstUnread,
      });
    }
    this.update({ unread: unread[this.#me]?.count ?? 0 });
  }

  #inTurn(work: () => Promise<void>): Promise<void> {
    return this.#queue(work).catch((error: unknown) => this.update({ problem: messageOf(error) }));
  }
}
