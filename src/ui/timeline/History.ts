import { messageOf } from '../../error.ts';
import { chatOf } from '../../messages/chain.ts';
import { readChat } from '../../server/chats.ts';
import type { Core } from '../../server/Core.ts';
import { inspectOne } from '../../server/inspection.ts';
import { markRead, owesReceipt, readReceipted, type Receipted } from '../../server/receipts.ts';
import type { Route } from '../../server/sending.ts';
import { readAfter, readAround, readBefore, type Page, type TimelineItem } from '../../server/timeline.ts';
import { createQueue } from '../../storage/queue.ts';
import { coalesced } from '../app/coalesced.ts';
import { Model } from '../app/Model.ts';
import { statementOf } from './rows.ts';

export interface HistoryState extends Page {
  /** What last changed the items, which decides how the view keeps its place. */
  change: 'none' | 'opened' | 'older' | 'later' | 'arrived' | 'checked';
  /** The position that was opened at. Without one, it is the end. */
  anchor?: number;
  /** Whether the items reach the chat's end. Only then do new messages join them. */
  complete: boolean;
  /** Where the unread messages began when the chat was opened. */
  firstUnread?: number;
  unread: number;
  /** Whether reaching the end would change anything stored. */
  unmarked: boolean;
  receipted: Receipted;
  /** The last item to arrive while the chat was open. */
  arrived?: TimelineItem;
  problem?: string;
}

/** The part of a chat that has been read and verified: one page at first, and its neighbours as they are asked for. */
export class History extends Model<HistoryState> {
  readonly #core: Core;
  readonly #route: Route;
  readonly #chat: string;
  readonly #me: string;
  readonly #queue = createQueue();
  /** The position of the user's own newest message. */
  #spoke = 0;

  constructor(core: Core, route: Route) {
    super({
      first: 1,
      last: 0,
      items: [],
      change: 'none',
      complete: true,
      unread: 0,
      unmarked: false,
      receipted: new Map(),
    });
    this.#core = core;
    this.#route = route;
    this.#chat = chatOf(route);
    this.#me = route.from.id;
  }

  open(): () => void {
    void this.#inTurn(async () => {
      const firstUnread = (await readChat(this.#core.store, this.#chat)).unread[this.#me]?.first;
      await this.#openAt(firstUnread, { firstUnread });
    });
    const catchUp = coalesced(() => this.#inTurn(() => this.#catchUp()));
    return this.#core.store.subscribe(({ chats }) => {
      if (chats?.includes(this.#chat)) catchUp();
    });
  }

  /** Opens at a position, or at the end. */
  jumpTo(position?: number): void {
    void this.#inTurn(() => this.#openAt(position));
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

  loadLater(): void {
    const { last, complete } = this.state;
    if (complete) return;
    void this.#inTurn(async () => {
      if (this.state.last !== last) return;
      const page = await readAfter(this.#core, this.#chat, last);
      const { length } = await readChat(this.#core.store, this.#chat);
      this.update({
        last: page.last,
        items: [...this.state.items, ...page.items],
        change: 'later',
        complete: page.last >= length,
      });
    });
  }

  markRead(): void {
    // Failing to note what was read, on a full disk say, is not worth an interruption.
    markRead(this.#core, this.#route, this.state.last).catch(() => undefined);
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

  async #openAt(anchor: number | undefined, more: Partial<HistoryState> = {}): Promise<void> {
    const page = await (anchor === undefined
      ? readBefore(this.#core, this.#chat)
      : readAround(this.#core, this.#chat, anchor));
    const { length, spoke } = await readChat(this.#core.store, this.#chat);
    this.#spoke = spoke[this.#me] ?? 0;
    this.update({
      ...page,
      ...more,
      anchor,
      change: 'opened',
      complete: anchor === undefined || page.last >= length,
    });
    await this.#catchUp();
  }

  async #catchUp(): Promise<void> {
    const chat = await readChat(this.#core.store, this.#chat);
    const answered = (chat.spoke[this.#me] ?? 0) > this.#spoke;
    if (answered && !this.state.complete) return this.#openAt(undefined, { firstUnread: undefined });
    this.#spoke = chat.spoke[this.#me] ?? 0;
    while (this.state.complete && this.state.last < chat.length) {
      const { last, items } = await readAfter(this.#core, this.#chat, this.state.last);
      const mine = items.some((item) => statementOf(item)?.from.id === this.#me);
      const firstUnread = mine ? undefined : this.state.firstUnread;
      if (items.length === 0) this.update({ last });
      else
        this.update({
          last,
          items: [...this.state.items, ...items],
          change: 'arrived',
          arrived: items.at(-1),
          firstUnread,
        });
    }
    const unread = chat.unread[this.#me]?.count ?? 0;
    const receipted = await readReceipted(this.#core, this.#chat, this.#me);
    this.update({ unread, unmarked: unread > 0 || owesReceipt(chat, this.#me), receipted });
  }

  #inTurn(work: () => Promise<void>): Promise<void> {
    return this.#queue(work).catch((error: unknown) => this.update({ problem: messageOf(error) }));
  }
}
