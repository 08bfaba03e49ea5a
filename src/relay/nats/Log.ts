import {
  JetStreamApiError,
  type JetStreamClient,
  type JetStreamManager,
  type StreamState,
} from '@nats-io/jetstream';
import { randomId } from '../../crypto/bytes.ts';
import { messageOf } from '../../error.ts';
import type { Limits } from '../limits/Limits.ts';
import { Contents } from './Contents.ts';
import { Follower } from './Follower.ts';
import { subjectOf, toHeaders, userIn, type Fact } from './records.ts';
import { MAIL } from './Streams.ts';

/** A new leader can seem to lack messages for a moment. */
const LOOKS_BEFORE_LOST = 6;
const DELETES = { atOnce: 32, eachLook: 2000 };

const lastIn = ({ messages, last_seq }: StreamState): number => (messages > 0 ? last_seq : 0);

/** The stream of one store, as this relay writes and reads it. A store that is lost takes its Log with it. */
export class Log {
  readonly store: string;
  readonly contents: Contents;
  readonly #manager: JetStreamManager;
  readonly #client: JetStreamClient;
  readonly #follower: Follower;
  readonly #relay = randomId();
  readonly #needless: number[] = [];
  #startedAt = Infinity;
  #seqAtLastLook = 0;
  #doubts = 0;
  #closed = false;

  constructor(manager: JetStreamManager, store: string, limits: Limits, onPack: (to: string) => void) {
    this.store = store;
    this.contents = new Contents(store, limits);
    this.#manager = manager;
    this.#client = manager.jetstream();
    this.#follower = new Follower(manager, (record) => {
      const needless = this.contents.apply(record);
      // Each relay clears up after itself, and at its start after any that died first.
      if (record.relay === this.#relay || record.seq < this.#startedAt) this.#needless.push(...needless);
      if (record.fact.t === 'pack') onPack(record.user);
    });
  }

  get isLost(): boolean {
    return this.#doubts >= LOOKS_BEFORE_LOST;
  }

  /** Reads all that is there. It writes a record to wait for, since the last one may have been deleted. */
  async start(): Promise<void> {
    await this.#follower.keepUpWith(0);
    this.#startedAt = await this.append('relay', { t: 'started' });
  }

  /** Resolves once a majority of the replicas has it, and it is among the contents here. */
  async append(user: string, fact: Fact, bytes?: Uint8Array): Promise<number> {
    if (this.#closed || this.isLost) throw new Error('The data in NATS has been lost');
    const [before, time] = [this.#follower.seq, Date.now()];
    const { seq } = await this.#client
      .publish(subjectOf(user), bytes, { headers: toHeaders(this.#relay, fact) })
      .catch((cause: unknown) => {
        // The client says that JetStream is not enabled whenever nobody answers, as during an election.
        throw /not enabled/.test(messageOf(cause)) ? new Error('The stream has no leader', { cause }) : cause;
      });
    if (seq <= before) {
      this.#doubts = Infinity;
      throw new Error('The stream has started over');
    }
    this.#follower.offer({ seq, time, user, relay: this.#relay, fact });
    await this.#follower.reach(seq);
    return seq;
  }

  /** Waits for what other relays have written by now, unless `needed` has been read already. */
  async catchUp(needed = Infinity): Promise<void> {
    if (needed > this.#follower.seq) await this.#follower.reach(lastIn(await this.#state()));
  }

  /** Nothing if it has gone. */
  async bytesOf(user: string, seq: number): Promise<Uint8Array | undefined> {
    let message = await this.#manager.streams.getMessage(MAIL, { seq });
    if (!message) {
      if ((await this.#state()).last_seq < seq) throw new Error('The stream is behind');
      message = await this.#manager.streams.getMessage(MAIL, { seq });
    }
    if (message && userIn(message.subject) !== user) throw new Error('The stream has started over');
    if (!message) this.contents.forget(seq);
    return message?.data;
  }

  /** Called again and again with the stream's state, which must be that of this store. */
  async tend(state: StreamState): Promise<void> {
    const lacking = state.last_seq < this.#seqAtLastLook || (state.messages === 0 && !this.contents.isEmpty);
    if (!this.isLost) this.#doubts = lacking ? this.#doubts + 1 : 0;
    this.#seqAtLastLook = this.#follower.seq;
    if (this.#doubts > 0) return;
    await this.#follower.keepUpWith(lastIn(state));
    await this.#clearUp();
  }

  close(): void {
    this.#closed = true;
    this.#follower.stop();
  }

  /**
   * One by one, because a purge by subject makes NATS 2.9 move every consumer past messages that it has not read.
   * Oldest first, because NATS rewrites a block of its file to close holes in the middle of it.
   */
  async #clearUp(): Promise<void> {
    this.#needless.sort((a, b) => a - b);
    for (let count = 0; count < DELETES.eachLook && this.#needless.length > 0; count += DELETES.atOnce) {
      const batch = this.#needless.slice(0, DELETES.atOnce);
      await Promise.all(batch.map((seq) => this.#delete(seq)));
      this.#needless.splice(0, batch.length);
    }
  }

  async #delete(seq: number): Promise<void> {
    await this.#manager.streams.deleteMessage(MAIL, seq, false).catch((error: unknown) => {
      // NATS has answered, so the message has expired or another relay was first.
      if (!(error instanceof JetStreamApiError) || error.status === 503) throw error;
    });
  }

  async #state(): Promise<StreamState> {
    return (await this.#manager.streams.info(MAIL)).state;
  }
}
