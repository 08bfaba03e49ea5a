import {
  AckPolicy,
  DeliverPolicy,
  type ConsumerMessages,
  type JetStreamManager,
  type JsMsg,
} from '@nats-io/jetstream';
import { nanos } from '@nats-io/transport-node';
import { recordIn, type LogRecord } from './records.ts';
import { MAIL } from './Streams.ts';

/** Long enough for NATS to choose a new leader, and for a new consumer to be made after that. */
const PATIENCE_MS = 15_000;

/** Reads the header of every message of the stream, once and in order. */
export class Follower {
  /** The last that has been read. */
  seq = 0;
  readonly #manager: JetStreamManager;
  readonly #onRecord: (record: LogRecord) => void;
  readonly #waiters = new Set<{ seq: number; end: (error?: Error) => void }>();
  #messages: ConsumerMessages | undefined;
  #behindAt: number | undefined;
  #stopped = false;

  constructor(manager: JetStreamManager, onRecord: (record: LogRecord) => void) {
    this.#manager = manager;
    this.#onRecord = onRecord;
  }

  /** Takes what this relay has just written, if it is the next, which saves waiting for it to come back. */
  offer(record: LogRecord): void {
    if (!this.#stopped && record.seq === this.seq + 1) this.#take(record);
  }

  /** Gives up only if nothing at all is read for a long time. */
  reach(seq: number): Promise<void> {
    if (this.seq >= seq) return Promise.resolve();
    return new Promise((resolve, reject) => {
      let before = this.seq;
      const timer = setInterval(() => {
        if (before === this.seq) waiter.end(new Error('The stream cannot be read'));
        before = this.seq;
      }, PATIENCE_MS).unref();
      const waiter = {
        seq,
        end: (error?: Error): void => {
          clearInterval(timer);
          this.#waiters.delete(waiter);
          if (error) reject(error);
          else resolve();
        },
      };
      this.#waiters.add(waiter);
    });
  }

  /** A consumer dies with its node, without a word. So one that is behind, and has not moved since last time, is replaced. */
  async keepUpWith(last: number): Promise<void> {
    const stuck = this.#behindAt === this.seq;
    this.#behindAt = this.seq < last ? this.seq : undefined;
    if (!this.#messages || (stuck && this.seq < last)) await this.#start();
  }

  stop(): void {
    this.#stopped = true;
    this.#drop();
    for (const { end } of this.#waiters) end(new Error('The stream is no longer read'));
  }

  async #start(): Promise<void> {
    this.#drop();
    const info = await this.#manager.consumers.add(MAIL, {
      ack_policy: AckPolicy.None,
      deliver_policy: DeliverPolicy.StartSequence,
      opt_start_seq: this.seq + 1,
      headers_only: true,
      mem_storage: true,
      num_replicas: 1,
      inactive_threshold: nanos(10_000),
    });
    let delivered = 0;
    let broken = false;
    const callback = (message: JsMsg): void => {
      // Delivery can lose a message, and all that follows it then has to be read again.
      broken ||= message.info.deliverySequence !== ++delivered;
      if (!broken && !this.#stopped && message.seq > this.seq) this.#take(recordIn(message));
    };
    const consumer = this.#manager.jetstream().consumers.getConsumerFromInfo(info);
    this.#messages = await consumer.consume({ callback, max_messages: 1000 });
    this.#behindAt = undefined;
    if (this.#stopped) this.#drop();
  }

  #take(record: LogRecord): void {
    this.seq = record.seq;
    this.#onRecord(record);
    for (const waiter of this.#waiters) if (waiter.seq <= record.seq) waiter.end();
  }

  #drop(): void {
    this.#messages?.stop();
    this.#messages = undefined;
  }
}
