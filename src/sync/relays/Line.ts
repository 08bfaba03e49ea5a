import type { RelayAddress } from '../../core/identity/relaySecrets.ts';
import type { SigningKey } from '../../crypto/keys.ts';
import { sign } from '../../crypto/signature.ts';
import type { Card } from '../card.ts';
import { challengeText } from '../protocol.ts';
import { Alarm } from '../time/Alarm.ts';
import { Backoff } from '../time/Backoff.ts';
import type { Turns } from '../time/Turns.ts';
import { Connection, retryMsOf, unreachable, type World } from './Connection.ts';
import { Session, type Letter, type Welcome } from './Session.ts';

/** More envelopes than any honest relay sends without waiting for an acknowledgement. */
const MAX_UNREAD = 1000;
/** A connection that has lasted this long is followed by a prompt attempt. */
const STEADY_MS = 2000;
const IDLE_MS = 60_000;
/** The reason for hanging up that is no failure. */
const IDLE = unreachable();

export interface Credentials {
  card: Card & { here?: string };
  key: SigningKey;
}

/** Who signs in, and what they hear of it. */
export interface Caller extends World {
  turns: Turns;
  credentials: () => Promise<Credentials>;
  /** Hears of the card that a relay holds for someone with linked devices, before theirs would replace it. */
  onHeldCard?: (card: string) => Promise<unknown>;
  /** Says whether to go on with this session. */
  onWelcome: (line: Line, session: Session) => Promise<boolean>;
  onOpen: (line: Line, session: Session) => void;
  onMail: (session: Session) => void;
  onEnd: (line: Line, error: unknown) => Promise<void>;
}

/** The way to one relay. It is dialled when it is needed, and unless it is `kept` it hangs up when it is not. */
export class Line {
  readonly address: RelayAddress;
  kept = false;
  session: Session | undefined;
  /** The card that it last signed in with. */
  card: Card | undefined;
  /** Why the last attempt or connection ended. */
  failure: unknown;
  readonly #caller: Caller;
  readonly #redial: Backoff;
  readonly #idle: Alarm;
  #connection: Connection | undefined;
  #attempt: Promise<void> | undefined;
  /** Someone has asked for it since the last attempt began. */
  #wanted = false;
  #requestsWhenLastIdle = 0;

  constructor(address: RelayAddress, caller: Caller, longestWaitMs: number) {
    this.address = address;
    this.#caller = caller;
    this.#redial = new Backoff(
      caller.clock,
      500,
      longestWaitMs,
      () => (this.kept || this.#wanted) && this.dial(),
    );
    this.#idle = new Alarm(caller.clock, () => this.#hangUpIfIdle());
  }

  /** Does nothing if it is open, or on its way to that. */
  dial(): void {
    const { turns } = this.#caller;
    if (this.session ?? this.#attempt ?? (this.#redial.isWaiting || turns.ended)) return;
    this.#attempt = new Promise((settle) =>
      turns.run(() => this.#run(() => ((this.#attempt = undefined), settle()))),
    );
  }

  /** The session, after at most one attempt. Without one, it goes on trying until it has one. */
  async reach(): Promise<Session | undefined> {
    this.#wanted = true;
    this.dial();
    if (this.#attempt && !this.#caller.turns.ended) await this.#caller.turns.away(this.#attempt);
    return this.session;
  }

  /** Skips the wait before the next attempt, as when the network has come back. */
  retryNow(): void {
    if (!this.#redial.isWaiting) return;
    this.#redial.reset();
    this.dial();
  }

  /** Signs in anew. */
  redial(): void {
    this.#wanted = true;
    this.session?.connection.close(IDLE);
  }

  close(): void {
    this.kept = this.#wanted = false;
    this.#redial.reset();
    this.#connection?.close();
  }

  async #run(settle: () => void): Promise<void> {
    const { turns, clock } = this.#caller;
    let opened = Infinity;
    try {
      const session = await this.#signIn();
      if (session) {
        [this.session, this.failure, this.#wanted, opened] = [session, undefined, false, clock.now()];
        settle();
        this.#idle.set(IDLE_MS);
        this.#caller.onOpen(this, session);
        this.#caller.onMail(session);
        const reason = await turns.away(session.connection.closed.finally(() => (this.session = undefined)));
        if (reason !== IDLE) throw reason;
      }
    } catch (error) {
      this.failure = error;
      await this.#caller.onEnd(this, error);
    } finally {
      this.#idle.clear();
      this.#connection?.close();
      if (opened === Infinity) settle();
      if (clock.now() - opened > STEADY_MS) this.#redial.reset();
      if (!turns.ended && (this.kept || this.#wanted)) this.#redial.schedule(retryMsOf(this.failure));
    }
  }

  async #signIn(): Promise<Session | undefined> {
    const { address } = this;
    const { turns } = this.#caller;
    let { card, key } = await this.#caller.credentials();
    if (turns.ended) return undefined;
    const connection = (this.#connection = new Connection(address.url, this.#caller));
    const unread: Letter[] = [];
    connection.onEnvelope = (...letter) => {
      if (unread.push(letter) > MAX_UNREAD) connection.close();
      else if (this.session) this.#caller.onMail(this.session);
    };
    const { origin } = new URL(address.url);
    const nonce = await turns.away(connection.nonce());
    if (card.circle) {
      const held = await turns.away(connection.request({ t: 'lookup', id: card.id, token: address.token }));
      if (held.head.t === 'card' && held.head.card) await this.#caller.onHeldCard?.(held.head.card);
      ({ card, key } = await this.#caller.credentials());
    }
    this.card = card;
    const signature = await sign(key, challengeText(origin, nonce, card.id));
    const device = card.circle && card.here;
    const hello = { t: 'hello', card: card.jws, origin, signature, token: address.token, device } as const;
    const { head } = await turns.away(connection.exchange(hello, 'welcome'));
    const session = new Session({ address, connection, unread }, head as Welcome, this.#caller);
    return (await this.#caller.onWelcome(this, session)) ? session : undefined;
  }

  #hangUpIfIdle(): void {
    const { requests, unread } = this.session ?? {};
    const idle = requests?.made === this.#requestsWhenLastIdle && requests.open === 0 && unread?.length === 0;
    this.#requestsWhenLastIdle = requests?.made ?? 0;
    if (this.kept) return;
    if (idle && !this.#wanted) this.#connection?.close(IDLE);
    else this.#idle.set(IDLE_MS);
    this.#wanted = false;
  }
}
