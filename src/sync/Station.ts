import type { RelayAddress } from '../core/identity/relaySecrets.ts';
import type { Core } from '../core/stored/Core.ts';
import { messageOf } from '../error.ts';
import type { Touched } from '../storage/Store.ts';
import { Cards } from './Cards.ts';
import { Chats } from './Chats.ts';
import { Courier } from './Courier.ts';
import { meetOwnCard } from './own/meeting.ts';
import { credentialsOf } from './own/ownCard.ts';
import { Renewal } from './own/Renewal.ts';
import { notePublished, settledCard } from './own/settling.ts';
import type { Post } from './Post.ts';
import { Subscriber, type PushSource } from './push/Subscriber.ts';
import { RelayRefusal, type World } from './relays/Connection.ts';
import type { Line } from './relays/Line.ts';
import { Lines } from './relays/Lines.ts';
import { Routes } from './relays/Routes.ts';
import type { Session } from './relays/Session.ts';
import { Choices } from './siblings/Choices.ts';
import { Turns } from './time/Turns.ts';
import { Stamper } from './witness/Stamper.ts';

export interface Status {
  state: 'connecting' | 'connected' | 'offline' | 'refused';
  detail?: string;
}

/** Keeps one user signed in to their relay, and tells the courier what happens. */
export class Station {
  readonly turns = new Turns((error) => this.#fail(error));
  readonly stamper: Stamper;
  readonly #post: Post;
  readonly #lines: Lines;
  readonly #routes: Routes;
  readonly #onStatus: (status: Status, error?: unknown) => void;
  readonly #flushing: (() => void)[] = [];
  readonly #renewal: Renewal;
  readonly #subscriber: Subscriber | undefined;
  #courier: Courier | undefined;
  /** It has hung up only to sign in with a newer card. */
  #redialling = false;

  constructor(
    core: Core,
    user: string,
    relay: RelayAddress,
    { push, ...world }: World & { push?: PushSource },
    onStatus: (status: Status, error?: unknown) => void,
  ) {
    const { turns } = this;
    this.#post = { core, user, turns, clock: world.clock, cards: new Cards(core), chats: new Chats(core) };
    this.#onStatus = onStatus;
    this.#subscriber = push && new Subscriber(this.#post, push);
    this.#lines = new Lines(relay, {
      ...{ ...world, turns },
      credentials: () => credentialsOf(core, user, relay.url),
      onHeldCard: (held) => meetOwnCard(core, user, held),
      onWelcome: (line, session) => this.#onWelcome(line, session),
      onOpen: (line, session) => {
        this.#courier?.onOpen(session);
        if (line !== this.#lines.home) return;
        this.#renewal.begin();
        this.#subscriber?.onOpen(session);
        this.stamper.onOpen();
      },
      onMail: (session) => this.#courier?.onMail(session),
      onEnd: (line, error) => this.#onEnd(line, error),
    });
    this.#routes = new Routes(this.#post, this.#lines);
    this.#renewal = new Renewal(this.#post, this.#lines.home);
    this.stamper = new Stamper(this.#post, this.#lines.home);
    onStatus({ state: 'connecting' });
    this.#lines.home.kept = true;
    this.#lines.home.dial();
  }

  onCommit(touched: Touched): void {
    if (touched.users) this.turns.run(() => this.#followOwnRow());
    this.#courier?.onCommit(touched);
    this.stamper.onCommit(touched);
    if (touched.users) this.#subscriber?.update();
  }

  retryNow(): void {
    for (const line of this.#lines.all) line.retryNow();
  }

  /** Resolves once there is nothing more to send, or no connection to send it over. */
  async flush(): Promise<void> {
    await new Promise<void>((resolve) => {
      this.#flushing.push(resolve);
      if (this.#lines.home.session) this.turns.run(() => Promise.resolve(this.#report()));
      else this.#report();
    });
  }

  async stop(): Promise<void> {
    const ending = Promise.all([this.turns.end(), this.stamper.stop()]);
    this.#subscriber?.stop();
    for (const line of this.#lines.all) line.close();
    await ending;
    this.#courier?.stop();
    this.#renewal.stop();
    for (const done of this.#flushing.splice(0)) done();
  }

  async #onWelcome(line: Line, session: Session): Promise<boolean> {
    if (line !== this.#lines.home) return true;
    const card = await settledCard(this.#post, line.address);
    await this.#routes.settleAt(line.address, this.#post.clock.now() + session.keepsMs);
    this.#redialling = card.jws !== line.card?.jws;
    if (this.#redialling) return false;
    await notePublished(this.#post.core, card);
    await this.stamper.onWelcome(session);
    this.#courier ??= await Courier.open(this.#post, { lines: this.#lines, routes: this.#routes }, () =>
      this.#report(),
    );
    this.#courier.card = card;
    return true;
  }

  async #onEnd(line: Line, error: unknown): Promise<void> {
    if (this.turns.ended) return;
    const { core, user } = this.#post;
    const held = error instanceof RelayRefusal ? error.refusal.card : undefined;
    const goesOn =
      held !== undefined &&
      (await meetOwnCard(core, user, held).catch(() => false)) &&
      (await core.directory.row(user)).card !== line.card?.jws;
    if (line !== this.#lines.home) return;
    this.#redialling = goesOn;
    if (goesOn) return;
    const refused = error instanceof RelayRefusal && error.refusal.retryMs === undefined;
    this.#onStatus({ state: refused ? 'refused' : 'offline', detail: messageOf(error) }, error);
    this.#report();
  }

  /** A relay learns of a new card only when its user signs in. */
  async #followOwnRow(): Promise<void> {
    const { core, user } = this.#post;
    const row = await core.directory.row(user).catch(() => undefined);
    if (!row) return;
    for (const line of this.#lines.all.filter(({ session, card }) => session && card?.jws !== row.card)) {
      this.#redialling ||= line === this.#lines.home;
      line.redial();
    }
    // Also while offline, so that each choice has the time at which it was made.
    if ((await this.#post.cards.inRow(row))?.circle) await new Choices(this.#post).note();
  }

  #report(): void {
    const { session } = this.#lines.home;
    if (session && !this.turns.ended) this.#onStatus({ state: 'connected', detail: this.#courier?.trouble });
    if (!this.#redialling && (!session || !this.#courier?.isBusy))
      for (const done of this.#flushing.splice(0)) done();
  }

  /** Nothing can be done without the store. Each new connection tries everything again. */
  #fail(error: unknown): void {
    this.#lines.home.session?.connection.close(error as Error);
  }
}
