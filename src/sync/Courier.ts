import { allChats } from '../core/stored/chats.ts';
import { STAMP_ROWS, stampedChatOf } from '../core/stored/stamps.ts';
import { isGroupChat } from '../messages/chain.ts';
import type { Touched } from '../storage/Store.ts';
import { hasSeveralDevices } from './card.ts';
import { Receiver } from './inbound/Receiver.ts';
import { lacksAnything } from './outbound/backlog.ts';
import { Outbox } from './outbound/Outbox.ts';
import { Sender } from './outbound/Sender.ts';
import { Uploads } from './outbound/Uploads.ts';
import type { Own } from './own/ownCard.ts';
import type { Header } from './packet.ts';
import { isOfStorage, type Post } from './Post.ts';
import type { Lines } from './relays/Lines.ts';
import type { Routes } from './relays/Routes.ts';
import type { Session } from './relays/Session.ts';
import { redoUndone } from './siblings/redoing.ts';
import { Siblings } from './siblings/Siblings.ts';

/** Several come in for each that goes out, so one confirmation answers a burst. */
const BURST = 8;
const LOOK_AGAIN_MS = 60_000;
/** One device confirms for a person, and the others may come later. After this, they get a file from each other. */
const KEPT_FOR_DEVICES_MS = 2 * 86_400_000;

/** Moves one user's packets in and out. It is driven by commits, sessions, mail and the clock, and by nothing else. */
export class Courier {
  /** The user's card, once their own relay has taken it. */
  card: Own | undefined;
  readonly #post: Post;
  readonly #lines: Lines;
  readonly #routes: Routes;
  readonly #uploads: Uploads;
  readonly #outbox: Outbox;
  readonly #receiver: Receiver;
  readonly #onChange: () => void;
  readonly #redoing = new Set<string>();
  readonly #reading = new Set<Session>();
  /** The chats to survey, and whether users have changed. */
  #changed: { chats: Set<string>; users: boolean } | undefined;
  /** By person, the card that their channels last went by. */
  #cards = new Map<string, string | undefined>();
  #lookedAt = -Infinity;

  static async open(
    post: Post,
    around: { lines: Lines; routes: Routes },
    onChange: () => void,
  ): Promise<Courier> {
    const siblings = await Siblings.open(post, () => courier.#outbox);
    const courier: Courier = new Courier(
      post,
      { ...around, siblings, uploads: await Uploads.open(post) },
      onChange,
    );
    return courier;
  }

  private constructor(
    post: Post,
    {
      lines,
      routes,
      uploads,
      siblings,
    }: { lines: Lines; routes: Routes; uploads: Uploads; siblings: Siblings },
    onChange: () => void,
  ) {
    this.#post = post;
    this.#lines = lines;
    this.#routes = routes;
    this.#uploads = uploads;
    this.#onChange = onChange;
    const sender = new Sender(post, {
      ...{ routes, uploads, siblings, home: lines.home },
      wishes: async (chat, peer) => (await this.#receiver.intake(chat)).wishes(peer),
      hints: (chat) => [
        ...new Set(this.#outbox.in(chat).flatMap(({ ledger }) => ledger.progress.relays ?? [])),
      ],
    });
    this.#outbox = new Outbox(post, sender, () => this.card, onChange);
    this.#receiver = new Receiver(post, { lines, routes, uploads, siblings, outbox: this.#outbox });
  }

  /** Whether anything is on its way to a relay, or about to be. */
  get isBusy(): boolean {
    return !!this.#changed || this.#outbox.isBusy || this.#uploads.isBusy;
  }

  /** Why something cannot be sent for now. */
  get trouble(): string | undefined {
    return this.#outbox.trouble;
  }

  onCommit(touched: Touched): void {
    const { users, deliveries = [] } = touched;
    // The user's other devices are owed each new stamp.
    const stamped = this.card?.circle
      ? deliveries.flatMap((id) => stampedChatOf(id, [STAMP_ROWS.log]) ?? [])
      : [];
    const chats = [...(touched.chats ?? []), ...stamped];
    this.#post.chats.onCommit(touched);
    if (!this.card || (!users && chats.length === 0)) return;
    if (!this.#changed) this.#post.turns.run(() => this.#survey());
    this.#changed ??= { chats: new Set(), users: false };
    this.#changed.users ||= !!users;
    for (const chat of chats) this.#changed.chats.add(String(chat));
  }

  onOpen(session: Session): void {
    this.onCommit({ users: [] });
    this.#post.turns.run(async () => {
      for (const channel of this.#outbox.all) this.#outbox.mark(channel, { now: true });
      if (this.card) await this.#receiver.resume(this.card);
    });
    if (session === this.#lines.home.session) this.#post.turns.run(() => this.#lookForNewCards(session));
  }

  onMail(session: Session): void {
    // Such a relay hands every device the first one's mail, which must stay for that.
    if (this.card && this.card.here !== this.card.device && !session.can('devices')) session.unread.splice(0);
    if (this.#reading.has(session) || session.unread.length === 0) return;
    this.#reading.add(session);
    this.#post.turns.run(async () => {
      try {
        await this.#read(session);
      } catch (error) {
        session.connection.close(error as Error);
        if (isOfStorage(error)) throw error;
      } finally {
        this.#reading.delete(session);
      }
      if (!session.connection.isClosed) this.onMail(session);
    });
  }

  stop(): void {
    this.#outbox.stop();
    this.#receiver.stop();
  }

  async #read(session: Session): Promise<void> {
    for (const [seq, envelope] of session.unread.slice(0, BURST)) {
      if (!this.card || session.connection.isClosed) return;
      const header = await this.#receiver.receive(session, envelope, this.card);
      session.connection.ack(seq);
      session.unread.shift();
      if (header) await this.#afterHearing(header);
    }
  }

  async #afterHearing({ from, chat, pass }: Header): Promise<void> {
    // They have just accepted the user or have a new device, so what they dropped in other chats is worth offering again.
    for (const channel of pass === undefined ? [] : this.#outbox.all) {
      if (channel.ledger.ends.peer !== from || channel.ledger.ends.chat === chat) continue;
      channel.ask();
      this.#outbox.mark(channel);
    }
    const sessions = this.#lines.all.flatMap(({ session }) => session ?? []);
    await this.#uploads.sweep(chat, sessions, async (reader, owed, ageMs) => {
      const has = this.#outbox.find(chat, reader)?.ledger.progress.confirmed;
      if (!has || lacksAnything({ has, owed })) return !has;
      return ageMs > KEPT_FOR_DEVICES_MS || !hasSeveralDevices(await this.#post.cards.of(reader));
    });
  }

  async #survey(): Promise<void> {
    const { chats, users } = this.#changed ?? {};
    this.#changed = undefined;
    if (!this.card) return;
    await this.#outbox.survey(this.card, users ? undefined : [...(chats ?? [])]);
    if (users) await this.#followUsers();
    if (this.card.circle)
      this.#redo(this.card, users ? await allChats(this.#post.core.store) : [...(chats ?? [])]);
    this.#onChange();
  }

  #redo(own: Own, chats: readonly string[]): void {
    for (const chat of chats.filter((id) => isGroupChat(id) && !this.#redoing.has(id))) {
      this.#redoing.add(chat);
      this.#post.turns.run(() =>
        redoUndone(this.#post, this.#lines.home, own, chat).finally(() => this.#redoing.delete(chat)),
      );
    }
  }

  /** A new card concerns every channel to its user, and may name a relay to listen at. */
  async #followUsers(): Promise<void> {
    const { core, clock } = this.#post;
    const before = this.#cards;
    this.#cards = new Map(
      (await core.directory.rows()).map(({ id, card, keyRecords }) => [
        id,
        `${keyRecords.length} ${card?.slice(-40)}`,
      ]),
    );
    for (const channel of this.#outbox.all) {
      const { peer } = channel.ledger.ends;
      if (before.get(peer) !== this.#cards.get(peer)) this.#outbox.mark(channel, { now: true });
    }
    const kept = (await this.#routes.toListenAt(clock.now())).map((address) => this.#lines.to(address));
    for (const line of this.#lines.all) {
      line.kept = line === this.#lines.home || kept.includes(line);
      if (line.kept) line.dial();
    }
  }

  /** A contact who has restored a backup from before the two met cannot know to write. */
  async #lookForNewCards(session: Session): Promise<void> {
    const { core, user, clock } = this.#post;
    if (clock.now() - this.#lookedAt < LOOK_AGAIN_MS) return;
    await session.catchUp().catch(() => undefined);
    for (const [peer, relation] of Object.entries((await core.directory.row(user)).contacts)) {
      if (session.connection.isClosed) return;
      if (relation === 'accepted' && (await this.#post.cards.of(peer))) await this.#routes.lookUp(peer);
    }
    this.#lookedAt = clock.now();
  }
}
