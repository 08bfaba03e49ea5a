import { updateUser } from '../core/identity/choices.ts';
import type { RelayAddress } from '../core/identity/relaySecrets.ts';
import type { Core } from '../core/stored/Core.ts';
import { messageOf } from '../error.ts';
import type { Touched } from '../storage/Store.ts';
import { Backoff } from './Backoff.ts';
import { readCard, supersedes, type Card } from './card.ts';
import { Connection, RelayRefusal, type OpenSocket } from './Connection.ts';
import { Courier, type Session } from './Courier.ts';
import { ownCard } from './ownCard.ts';

export interface Status {
  state: 'connecting' | 'connected' | 'offline' | 'refused';
  detail?: string;
}

/** More envelopes than any honest relay sends without waiting for an acknowledgement. */
const MAX_UNREAD = 1000;

/** Keeps one user connected to their relay, and gives the courier its work in turn. */
export class Station {
  readonly #core: Core;
  readonly #user: string;
  readonly #relay: RelayAddress;
  readonly #openSocket: OpenSocket;
  readonly #onStatus: (status: Status, error?: unknown) => void;
  readonly #courier: Courier;
  readonly #reconnect = new Backoff(500, 30_000, () => void (this.#running = this.#run()));
  #connection: Connection | undefined;
  #running: Promise<void> = Promise.resolve();
  #stopped = false;
  /** The chats to survey. Without it, all. */
  #changed: Set<string> | undefined;
  readonly #flushing: (() => void)[] = [];
  #wake = (): void => undefined;

  constructor(
    core: Core,
    user: string,
    relay: RelayAddress,
    openSocket: OpenSocket,
    onStatus: (status: Status, error?: unknown) => void,
  ) {
    this.#core = core;
    this.#user = user;
    this.#relay = relay;
    this.#openSocket = openSocket;
    this.#onStatus = onStatus;
    this.#courier = new Courier(core, user, () => this.#wake());
    onStatus({ state: 'connecting' });
    this.#running = this.#run();
  }

  onCommit({ users, chats = [] }: Touched): void {
    if (users) this.#changed = undefined;
    for (const chat of chats) this.#changed?.add(String(chat));
    if (users ?? chats.length > 0) this.#wake();
  }

  /** Skips the wait before the next attempt, as when the network has come back. */
  retryNow(): void {
    if (this.#connection || this.#stopped) return;
    this.#reconnect.reset();
    this.#reconnect.schedule();
  }

  /** Resolves once there is nothing more to send, or no connection to send it over. */
  async flush(): Promise<void> {
    if (!this.#connection) return;
    this.#wake();
    await new Promise<void>((resolve) => this.#flushing.push(resolve));
  }

  async stop(): Promise<void> {
    this.#stopped = true;
    this.#reconnect.reset();
    this.#connection?.close();
    await this.#running;
  }

  async #run(): Promise<void> {
    let card: Card | undefined;
    try {
      const connection = (this.#connection = new Connection(this.#relay, this.#openSocket));
      const unread: [number, Uint8Array][] = [];
      connection.onEnvelope = (...envelope) =>
        unread.push(envelope) > MAX_UNREAD ? connection.close() : this.#wake();
      card = await ownCard(this.#core, this.#user);
      const user = await this.#core.directory.identity(await this.#core.directory.row(this.#user));
      await this.#work(
        {
          connection,
          card,
          store: await connection.signIn(card, await this.#core.directory.signingKey(user)),
        },
        unread,
      );
    } catch (error) {
      if (error instanceof RelayRefusal && card)
        await this.#noteMove(card, error.refusal.card).catch(() => undefined);
      const refused = error instanceof RelayRefusal && error.refusal.retryMs === undefined;
      if (!this.#stopped)
        this.#onStatus({ state: refused ? 'refused' : 'offline', detail: messageOf(error) }, error);
    }
    this.#connection?.close();
    this.#connection = undefined;
    this.#courier.restart();
    for (const done of this.#flushing.splice(0)) done();
    if (!this.#stopped) this.#reconnect.schedule();
  }

  /** Runs until the connection ends, and throws the reason. */
  async #work(session: Session, unread: [number, Uint8Array][]): Promise<never> {
    const { connection } = session;
    let ended: Error | undefined;
    void connection.closed.then((reason) => {
      ended = reason;
      this.#wake();
    });
    const steady = setTimeout(() => this.#reconnect.reset(), 2000);
    void connection.closed.then(() => clearTimeout(steady));
    this.#changed = undefined;

    for (;;) {
      const woken = new Promise<void>((resolve) => (this.#wake = resolve));
      if (ended) throw ended;
      const flushing = this.#flushing.length;
      const changed = this.#changed;
      this.#changed = new Set();
      if (!changed || changed.size > 0) await this.#courier.survey(changed && [...changed]);
      // Several come in for each that goes out, so one confirmation answers a burst.
      for (const [seq, envelope] of unread.splice(0, 8)) {
        await this.#courier.receive(session, envelope);
        connection.ack(seq);
      }
      const more = await this.#courier.sendNext(session);
      this.#onStatus({ state: 'connected', detail: this.#courier.trouble });
      if (!more) for (const done of this.#flushing.splice(0, flushing)) done();
      if (!more && unread.length === 0) await woken;
    }
  }

  /** Only a newer card signed by the user themselves shows a move. The relay's word does not. */
  async #noteMove(own: Card, offered: string | undefined): Promise<void> {
    const newer = offered === undefined ? undefined : await readCard(offered, this.#user);
    if (!newer || !supersedes(newer, own)) return;
    if (newer.device === own.device) await ownCard(this.#core, this.#user, newer.epoch);
    else await updateUser(this.#core, this.#user, () => ({ moved: newer.epoch }));
  }
}
