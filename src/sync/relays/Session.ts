import type { RelayAddress } from '../../core/identity/relaySecrets.ts';
import { createQueue } from '../../queue.ts';
import { MAX_PART_BYTES, type RelayFrame } from '../protocol.ts';
import type { Clock } from '../time/Clock.ts';
import type { Turns } from '../time/Turns.ts';
import { RelayRefusal, retryMsOf, type Answer, type Connection, type Request } from './Connection.ts';

/** A relay that never stops sending must not hold everything else up. */
const MAX_WAITS_FOR_MAIL = 50;

export type Welcome = Extract<RelayFrame, { t: 'welcome' }>;
export type Letter = [seq: number, sealed: Uint8Array];

/** A connection that the relay has welcomed. Its methods are for work that has the turn, which they give up meanwhile. */
export class Session {
  readonly address: RelayAddress;
  readonly connection: Connection;
  /** Names the relay's data, and changes if that is lost. */
  readonly store: string;
  readonly keepsMs: number;
  readonly pushKey: string | undefined;
  /** An envelope stays here until it has been dealt with. */
  readonly unread: Letter[];
  /** How many requests have been made, and how many of them have no answer yet. */
  readonly requests = { made: 0, open: 0 };
  readonly #abilities: readonly string[];
  readonly #turns: Turns;
  readonly #clock: Clock;
  readonly #inBulk = createQueue();
  #pong: Promise<unknown> | undefined;

  constructor(
    { address, connection, unread }: Pick<Session, 'address' | 'connection' | 'unread'>,
    { store, keepsMs, can = [], pushKey }: Welcome,
    { turns, clock }: { turns: Turns; clock: Clock },
  ) {
    this.address = address;
    this.connection = connection;
    this.unread = unread;
    this.store = store;
    this.keepsMs = keepsMs;
    this.pushKey = pushKey;
    this.#abilities = can;
    this.#turns = turns;
    this.#clock = clock;
  }

  can(ability: 'track' | 'parcels' | 'devices' | 'push' | 'witness'): boolean {
    return this.#abilities.includes(ability);
  }

  /** Unchecked. */
  async lookup(id: string): Promise<string | undefined> {
    const answer = await this.#turns
      .away(this.start({ t: 'lookup', id, token: this.address.token }))
      .catch(unlessRefused);
    return answer?.head.t === 'card' ? answer.head.card : undefined;
  }

  /** Resolves once the relay has stored the envelope, with its number if the relay says. Large ones go one at a time. */
  async send(to: string, envelope: Uint8Array, wake: string | false = false): Promise<number | undefined> {
    const sending = (): Promise<Answer> => this.start({ t: 'send', to, wake }, envelope);
    const { head } = await this.#turns.away(
      envelope.length > MAX_PART_BYTES ? this.#inBulk(sending) : sending(),
    );
    return head.t === 'stored' ? head.seq : undefined;
  }

  /** Whether an envelope of this user's has yet to be collected. Nothing if the relay does not say. */
  async isWaiting(to: string, seq: number | undefined): Promise<boolean | undefined> {
    if (seq === undefined || !this.can('track')) return undefined;
    const answer = await this.#turns.away(this.start({ t: 'track', to, seq })).catch(unlessRefused);
    return answer?.head.t === 'tracked' ? answer.head.waiting : undefined;
  }

  /** Resolves once what waited in the mailbox has been dealt with, and says so. The answer to a ping queues behind it. */
  async catchUp(): Promise<boolean> {
    for (let waits = 0; waits < MAX_WAITS_FOR_MAIL; waits++) {
      const hadRead = this.unread.length === 0;
      this.#pong ??= this.connection.exchange({ t: 'ping' }, 'pong').finally(() => (this.#pong = undefined));
      await this.#turns.away(this.#pong);
      if (hadRead && this.unread.length === 0) return true;
      if (this.unread.length > 0) await this.#turns.away(this.#pause(250));
    }
    return false;
  }

  /** Makes a request and keeps the turn. One that came too fast is made again when the relay has said. */
  async start(request: Request, bytes?: Uint8Array): Promise<Answer> {
    this.requests.made++;
    this.requests.open++;
    try {
      for (;;) {
        try {
          return await this.connection.request(request, bytes);
        } catch (error) {
          const tooFast = error instanceof RelayRefusal && error.refusal.code === 'rate-limited';
          if (!tooFast || this.connection.isClosed) throw error;
          await this.#pause(Math.max(100, retryMsOf(error)) * (1 + this.#clock.random()));
        }
      }
    } finally {
      this.requests.open--;
    }
  }

  async #pause(ms: number): Promise<void> {
    let cancel = (): void => undefined;
    await Promise.race([
      new Promise<void>((resolve) => (cancel = this.#clock.after(ms, resolve))),
      this.connection.closed,
    ]);
    cancel();
  }
}

function unlessRefused(error: unknown): undefined {
  if (!(error instanceof RelayRefusal)) throw error;
  return undefined;
}
