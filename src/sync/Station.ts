import { updateUser } from '../core/identity/choices.ts';
import type { RelayAddress } from '../core/identity/relaySecrets.ts';
import type { Core } from '../core/stored/Core.ts';
import { messageOf } from '../error.ts';
import type { Touched } from '../storage/Store.ts';
import { readCard, supersedes, takesParcels, type Card } from './card.ts';
import { Cards } from './Cards.ts';
import { Chats } from './Chats.ts';
import { Courier } from './Courier.ts';
import { Uploads } from './outbound/Uploads.ts';
import { ownCard } from './ownCard.ts';
import type { Post } from './Post.ts';
import { RelayRefusal, type World } from './relays/Connection.ts';
import type { Caller, Line } from './relays/Line.ts';
import { Lines } from './relays/Lines.ts';
import { Routes } from './relays/Routes.ts';
import type { Session } from './relays/Session.ts';
import { Turns } from './time/Turns.ts';

export interface Status {
  state: 'connecting' | 'connected' | 'offline' | 'refused';
  detail?: string;
}

/** Keeps one user signed in to their relay, and tells the courier what happens. */
export class Station {
  readonly turns = new Turns((error) => this.#fail(error));
  readonly #post: Post;
  readonly #lines: Lines;
  readonly #routes: Routes;
  readonly #onStatus: (status: Status, error?: unknown) => void;
  readonly #flushing: (() => void)[] = [];
  #courier: Courier | undefined;

  constructor(
    core: Core,
    user: string,
    relay: RelayAddress,
    world: World,
    onStatus: (status: Status, error?: unknown) => void,
  ) {
    const { turns } = this;
    this.#post = { core, user, turns, clock: world.clock, cards: new Cards(core), chats: new Chats(core) };
    this.#onStatus = onStatus;
    this.#lines = new Lines(relay, {
      ...{ ...world, turns },
      credentials: () => this.#credentials(),
      onWelcome: (line, session, card) => this.#onWelcome(line, session, card),
      onOpen: (_, session) => this.#courier?.onOpen(session),
      onMail: (session) => this.#courier?.onMail(session),
      onEnd: (line, error) => this.#onEnd(line, error),
    });
    this.#routes = new Routes(this.#post, this.#lines);
    onStatus({ state: 'connecting' });
    this.#lines.home.kept = true;
    this.#lines.home.dial();
  }

  onCommit(touched: Touched): void {
    this.#courier?.onCommit(touched);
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
    const ending = this.turns.end();
    for (const line of this.#lines.all) line.close();
    await ending;
    this.#courier?.stop();
    for (const done of this.#flushing.splice(0)) done();
  }

  async #credentials(): ReturnType<Caller['credentials']> {
    const { core, user } = this.#post;
    const card = await ownCard(core, user, { relay: this.#lines.home.address.url });
    return {
      card,
      key: await core.directory.signingKey(await core.directory.identity(await core.directory.row(user))),
    };
  }

  async #onWelcome(line: Line, session: Session, card: Card): Promise<boolean> {
    if (line !== this.#lines.home) return true;
    const { core, user, clock } = this.#post;
    await this.#routes.settleAt(line.address, clock.now() + session.keepsMs);
    // Only now, because a newer card would have taken the user back unasked from a device that they have moved to.
    if (card.relay !== line.address.url || !takesParcels(card)) {
      await ownCard(core, user, { after: card.epoch, relay: line.address.url });
      return false;
    }
    const around = { lines: this.#lines, routes: this.#routes };
    this.#courier ??= new Courier(this.#post, { ...around, uploads: await Uploads.open(this.#post) }, () =>
      this.#report(),
    );
    this.#courier.card = card;
    return true;
  }

  async #onEnd(line: Line, error: unknown): Promise<void> {
    if (this.turns.ended) return;
    if (error instanceof RelayRefusal) await this.#noteMove(error.refusal.card).catch(() => undefined);
    if (line !== this.#lines.home) return;
    const refused = error instanceof RelayRefusal && error.refusal.retryMs === undefined;
    this.#onStatus({ state: refused ? 'refused' : 'offline', detail: messageOf(error) }, error);
    this.#report();
  }

  #report(): void {
    const { session } = this.#lines.home;
    if (session && !this.turns.ended) this.#onStatus({ state: 'connected', detail: this.#courier?.trouble });
    if (!session || !this.#courier?.isBusy) for (const done of this.#flushing.splice(0)) done();
  }

  /** Nothing can be done without the store. Each new connection tries everything again. */
  #fail(error: unknown): void {
    this.#lines.home.session?.connection.close(error as Error);
  }

  /** Only a newer card signed by the user themselves shows a move. The relay's word does not. */
  async #noteMove(offered: string | undefined): Promise<void> {
    if (offered === undefined) return;
    const { core, user } = this.#post;
    const [newer, own] = [await readCard(offered, user), await ownCard(core, user)];
    if (!supersedes(newer, own)) return;
    if (newer.device === own.device) await ownCard(core, user, { after: newer.epoch });
    else await updateUser(core, user, () => ({ moved: newer.epoch }));
  }
}
