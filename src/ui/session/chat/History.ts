import { messageOf } from '../../../error.ts';
import { chatOf } from '../../../messages/chain.ts';
import { createQueue } from '../../../queue.ts';
import { watchChanges } from '../../../server/app/changes.ts';
import { Conversations } from '../../../server/app/Conversations.ts';
import { NO_STAGES } from '../../../server/app/entryFacts.ts';
import { Pages } from '../../../server/app/Pages.ts';
import { People } from '../../../server/app/People.ts';
import { Receipts } from '../../../server/app/Receipts.ts';
import type {
  ChatSummary,
  Depth,
  Route,
  Stages,
  ThreadedEntry,
  TimelineItem,
  Unshown,
  View,
} from '../../../server/app/vocabulary.ts';
import type { Chat } from '../../../server/Chat.ts';
import type { Server } from '../../../server/Server.ts';
import { chatOn } from '../live/chatOn.ts';
import { coalesced } from '../live/coalesced.ts';
import { Model } from '../live/Model.ts';
import { keyNews } from '../people/keyNews.ts';
import { statementOf } from './statementOf.ts';

export interface HistoryState {
  first: number;
  last: number;
  /** By position, which is the order in which they came here. */
  items: TimelineItem[];
  unshown: Unshown[];
  /** What last changed the items, which decides how the view keeps its place. */
  change: 'none' | 'opened' | 'older' | 'later' | 'arrived' | 'checked';
  /** The position that was opened at. Without one, it is the end. */
  anchor?: number;
  /** Where the chat ended when it was opened. */
  openedAt: number;
  /** Whether the anchor is a message that was asked for, and not just the first unread one. */
  sought: boolean;
  /** Whether the items reach the chat's end. Only then do new messages join them. */
  complete: boolean;
  /** Where the unread messages began when the chat was opened. */
  firstUnread?: number;
  unread: number;
  /** Whether reaching the end would change anything stored. */
  unmarked: boolean;
  stages: Stages;
  /** The last item to arrive while the chat was open. */
  arrived?: TimelineItem;
  problem?: string;
}

/** The part of a chat that has been read and verified: one page at first, and its neighbours as they are asked for. */
export class History extends Model<HistoryState> {
  readonly #server: Server;
  readonly #chat: Chat;
  readonly #receipts: Receipts;
  readonly #me: string;
  readonly #queue = createQueue();
  #view: View;
  /** The position of the user's own newest message. */
  #spoke = 0;
  /** How far the chat has been searched for statements about the loaded messages. */
  #noted = 0;
  /** The numbering that the loaded positions belong to. */
  #revision: number | undefined;
  /** The key records and affirmations that the loaded messages were judged by. */
  #standing = '';

  constructor(server: Server, route: Route) {
    super({
      first: 1,
      last: 0,
      items: [],
      unshown: [],
      change: 'none',
      openedAt: 0,
      sought: false,
      complete: true,
      unread: 0,
      unmarked: false,
      stages: NO_STAGES,
    });
    this.#server = server;
    this.#chat = chatOn(server, route);
    this.#receipts = new Receipts(server, route);
    this.#me = route.from.id;
    this.#view = { chat: chatOf(route), spans: [] };
  }

  open(): () => void {
    const catchUp = coalesced(() => this.#inTurn(() => this.#catchUp()));
    return watchChanges(this.#server, (change) => {
      if (change.users || change.chats.includes(this.#view.chat) || this.#receipts.changedBy(change))
        catchUp();
      const rewritten = new Set(change.entries);
      // The body that a message waits for may be that of an edit or an answer, which has a row of its own.
      const isStale = ({ order, thread }: ThreadedEntry): boolean =>
        rewritten.has(order) || !!thread?.coming?.length;
      if (rewritten.size > 0) void this.#inTurn(() => this.#refresh(isStale, 'page'));
    });
  }

  /** Shows a message. Without one, it opens a chat that is not open yet at its first unread message, or at its end. */
  show(position: number | undefined): void {
    void this.#inTurn(async () => {
      if (this.state.change === 'none') {
        const firstUnread = (await this.#pages.summary()).unread[this.#me]?.first;
        await this.#openAt(position ?? firstUnread, { firstUnread, sought: position !== undefined });
      } else if (position !== undefined) {
        const { items } = this.state;
        if (items.some((item) => item.position === position))
          this.update({ items: [...items], anchor: position, sought: true, change: 'opened' });
        else await this.#openAt(position, { sought: true });
      }
    });
  }

  showEnd(): void {
    void this.#inTurn(() => this.#openAt(undefined, {}));
  }

  loadOlder(): void {
    const { first } = this.state;
    if (first <= 1) return;
    void this.#inTurn(async () => {
      if (this.state.first !== first) return;
      const page = await this.#pages.before(first);
      this.update({
        first: page.first,
        items: [...page.items, ...this.state.items],
        unshown: [...page.unshown, ...this.state.unshown],
        change: 'older',
      });
    });
  }

  loadLater(): void {
    const { last, complete } = this.state;
    if (complete) return;
    void this.#inTurn(async () => {
      if (this.state.last !== last) return;
      const page = await this.#pages.after(last);
      const end = await this.#pages.end();
      this.update({
        last: page.last,
        items: [...this.state.items, ...page.items],
        unshown: [...this.state.unshown, ...page.unshown],
        change: 'later',
        complete: page.last >= end,
      });
    });
  }

  markRead(): void {
    // Failing to note what was read, on a full disk say, is not worth an interruption.
    this.#chat.markReadUpTo(this.state.last).catch(() => undefined);
  }

  /** Checks one row again, media included. */
  recheck(order: number): void {
    void this.#inTurn(() => this.#refresh((entry) => entry.order === order, 'full'));
  }

  get #pages(): Pages {
    return new Pages(this.#server, this.#view);
  }

  async #openAt(anchor: number | undefined, more: Partial<HistoryState>): Promise<void> {
    const chat = await this.#pages.summary();
    this.#view = await new Conversations(this.#server, this.#me).viewOf(chat.id);
    this.#revision = chat.revision;
    this.#standing = await this.#standingOf(chat);
    const { first, last, items, unshown } = await (anchor === undefined
      ? this.#pages.before()
      : this.#pages.around(anchor));
    this.#spoke = chat.spoke[this.#me] ?? 0;
    this.#noted = await this.#pages.end(chat);
    this.update({
      first,
      last,
      items,
      unshown,
      sought: false,
      ...more,
      anchor,
      change: 'opened',
      openedAt: this.#noted,
      complete: last >= this.#noted,
    });
    await this.#catchUp();
  }

  async #catchUp(): Promise<void> {
    if (this.state.change === 'none') return;
    const chat = await this.#pages.summary();
    if (chat.revision !== this.#revision) return this.#reopen(chat);
    this.#view = await new Conversations(this.#server, this.#me).viewOf(chat.id);
    const answered = (chat.spoke[this.#me] ?? 0) > this.#spoke;
    if (answered && !this.state.complete) return this.#openAt(undefined, { firstUnread: undefined });
    this.#spoke = chat.spoke[this.#me] ?? 0;

    const standing = await this.#standingOf(chat);
    if (standing !== this.#standing) await this.#refresh(() => true, 'page');
    this.#standing = standing;

    let from = this.state.complete ? Math.min(this.#noted, this.state.last) : this.#noted;
    const end = await this.#pages.end(chat);
    while (from < end) {
      const { last, items, unshown, targets } = await this.#pages.after(from);
      if (this.state.complete) this.#append(last, items, unshown);
      await this.#refresh((entry) => mayHaveChanged(entry, targets), 'page');
      this.#noted = from = last;
    }
    const unread = chat.unread[this.#me]?.count ?? 0;
    const stages = await this.#receipts.stages(this.#view);
    this.update({ unread, unmarked: unread > 0 || this.#receipts.owed(chat), stages });
  }

  /** After the chat was numbered anew, when no loaded position can be relied on. */
  async #reopen({ unread }: ChatSummary): Promise<void> {
    const { items, complete } = this.state;
    const ids = complete ? [] : items.flatMap((item) => ('row' in item && item.row?.id) || []);
    const middle = ids[Math.floor(ids.length / 2)];
    const anchor = middle ? await this.#pages.positionOf(middle) : undefined;
    await this.#openAt(anchor, { firstUnread: unread[this.#me]?.first });
  }

  async #standingOf({ affirmations = [] }: ChatSummary): Promise<string> {
    return `${affirmations.length} ${keyNews(await new People(this.#server).all())}`;
  }

  #append(last: number, read: TimelineItem[], unshown: Unshown[]): void {
    const isNew = ({ position }: { position: number }): boolean => position > this.state.last;
    const items = read.filter(isNew);
    this.update({
      last: Math.max(last, this.state.last),
      unshown: [...this.state.unshown, ...unshown.filter(isNew)],
    });
    if (items.length === 0) return;
    const mine = items.some((item) => statementOf(item)?.from.id === this.#me);
    const firstUnread = mine ? undefined : this.state.firstUnread;
    this.update({
      items: [...this.state.items, ...items],
      change: 'arrived',
      arrived: items.at(-1),
      firstUnread,
    });
  }

  async #refresh(isStale: (entry: ThreadedEntry) => boolean, depth: Depth): Promise<void> {
    const stale = (item: TimelineItem): item is ThreadedEntry => 'order' in item && isStale(item);
    if (!this.state.items.some(stale)) return;
    const items = await Promise.all(
      this.state.items.map(async (item) => (stale(item) ? this.#pages.reread(item, depth) : item)),
    );
    this.update({ items, change: 'checked' });
  }

  #inTurn(work: () => Promise<void>): Promise<void> {
    return this.#queue(work).catch((error: unknown) => this.update({ problem: messageOf(error) }));
  }
}

/** Given what some new statements are about. Any of them may also show which of two answers came first. */
function mayHaveChanged({ thread }: ThreadedEntry, targets: readonly string[]): boolean {
  if (!thread) return false;
  return (
    thread.versions.some(({ id }) => targets.includes(id)) ||
    thread.answers.some(({ first }) => first.length > 1)
  );
}
