import { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  DiscardPolicy,
  jetstream,
  JetStreamApiError,
  jetstreamManager,
  StorageType,
  type JetStreamClient,
  type JetStreamManager,
  type MsgRequest,
  type StreamConfig,
} from '@nats-io/jetstream';
import { connect, nanos, type NatsConnection } from '@nats-io/transport-node';
import { CountersignError, messageOf } from '../error.ts';
import type { Full } from './limits/Ledger.ts';
import type { Limits } from './limits/Limits.ts';
import type { Letter, Mailboxes } from './Mailboxes.ts';

// The 1 in each name is the version of the data.
const ENVELOPES = 'COUNTERSIGN1_ENVELOPES';
const CARDS = 'COUNTERSIGN1_CARDS';
const subject = (kind: 'envelope' | 'card' | 'news', id: string): string => `countersign1.${kind}.${id}`;

const unsupported = (): Promise<never> => Promise.reject(new Error('Not on NATS yet'));

const TIMEOUT_MS = 3000;
const START_ATTEMPTS = 30;

/** Two JetStream streams with three replicas. The relay itself keeps nothing. */
export class NatsMailboxes implements Mailboxes {
  readonly id: string;
  readonly secret = crypto.randomUUID();
  readonly #nats: NatsConnection;
  readonly #client: JetStreamClient;
  readonly #manager: JetStreamManager;
  readonly #events = new EventEmitter().setMaxListeners(0);

  static async open(urls: string[], limits: Limits): Promise<NatsMailboxes> {
    let nats: NatsConnection | undefined;
    try {
      nats = await connect({
        ...serversOf(urls),
        maxReconnectAttempts: -1,
        reconnectTimeWait: 250,
        pingInterval: 5000,
      });
      const manager = await jetstreamManager(nats, { timeout: TIMEOUT_MS, checkAPI: false });
      const created = await whenElected(() => ensureStreams(manager, limits));
      return new NatsMailboxes(nats, manager, created);
    } catch (cause) {
      await nats?.close();
      const message = `Cannot use NATS (${messageOf(cause)}). It needs a cluster of at least three servers with JetStream.`;
      throw new CountersignError('storage-failed', message, { cause });
    }
  }

  private constructor(nats: NatsConnection, manager: JetStreamManager, id: string) {
    this.id = id;
    this.#nats = nats;
    this.#manager = manager;
    this.#client = jetstream(nats, { timeout: TIMEOUT_MS });
    nats.subscribe(subject('news', '*'), {
      callback: (error, news) => {
        if (!error) this.#events.emit(news.subject, news.string());
      },
    });
  }

  async put(to: string, bytes: Uint8Array): Promise<number | Full> {
    let seq: number;
    try {
      ({ seq } = await this.#client.publish(subject('envelope', to), bytes));
    } catch (error) {
      if (/maximum messages per subject/.test(messageOf(error))) return 'mailbox-full';
      if (/maximum bytes|insufficient/.test(messageOf(error))) return 'relay-full';
      throw error;
    }
    this.#nats.publish(subject('news', to), 'envelope');
    return seq;
  }

  waits = unsupported;
  putPart = unsupported;
  part = unsupported;
  dropParcel = unsupported;

  async cardBytes(): Promise<number> {
    return (await this.#manager.streams.info(CARDS)).state.bytes;
  }

  async read(to: string, after: number, limit: { count: number; bytes: number }): Promise<Letter[]> {
    const letters: Letter[] = [];
    for (let total = 0; letters.length < limit.count && total < limit.bytes;) {
      // The server has taken `next_by_subj` here since 2.9, although the client's types offer it only for direct reads.
      const query = {
        seq: (letters.at(-1)?.seq ?? after) + 1,
        next_by_subj: subject('envelope', to),
      } as MsgRequest;
      const found = await this.#manager.streams.getMessage(ENVELOPES, query);
      if (!found) break;
      letters.push({ seq: found.seq, bytes: found.data });
      total += found.data.length;
    }
    return letters;
  }

  async remove(to: string, through: number): Promise<void> {
    await this.#manager.streams.purge(ENVELOPES, { filter: subject('envelope', to), seq: through + 1 });
  }

  async card(id: string): Promise<string | undefined> {
    return (await this.#manager.streams.getMessage(CARDS, { last_by_subj: subject('card', id) }))?.string();
  }

  async putCard(id: string, card: string): Promise<void> {
    await this.#client.publish(subject('card', id), card);
    this.#nats.publish(subject('news', id), 'card');
  }

  watch(id: string, listener: (what: 'envelope' | 'card') => void): () => void {
    this.#events.on(subject('news', id), listener);
    return () => this.#events.off(subject('news', id), listener);
  }

  healthy(): Promise<boolean> {
    return this.#manager.streams.info(ENVELOPES).then(
      ({ cluster }) => !!cluster?.leader,
      () => false,
    );
  }

  close(): Promise<void> {
    return this.#nats.close();
  }
}

/** The client ignores credentials in an address, so they are passed beside it. */
function serversOf(urls: string[]): { servers: string[]; user?: string; pass?: string; tls?: object } {
  const parsed = urls.map((url) => new URL(url.includes('://') ? url : `nats://${url}`));
  const { username = '', password = '', protocol } = parsed[0] ?? {};
  const login = username && { user: decodeURIComponent(username), pass: decodeURIComponent(password) };
  return { servers: parsed.map(({ host }) => host), ...login, ...(protocol === 'tls:' && { tls: {} }) };
}

/** Gives the time at which the envelopes' stream was made. */
async function ensureStreams({ streams }: JetStreamManager, limits: Limits): Promise<string> {
  async function ensure(name: string, config: Partial<StreamConfig>): Promise<string> {
    const whole = { ...config, name, storage: StorageType.File, num_replicas: 3 };
    const info = await streams.add(whole).catch((error: unknown) => {
      const exists = error instanceof JetStreamApiError && error.message.includes('already in use');
      return exists ? streams.update(name, whole) : Promise.reject(error as Error);
    });
    return info.created.slice(0, 19);
  }
  await ensure(CARDS, { subjects: [subject('card', '*')], max_msgs_per_subject: 1 });
  return ensure(ENVELOPES, {
    subjects: [subject('envelope', '*')],
    max_msgs_per_subject: limits.mailbox,
    max_bytes: limits.storage,
    max_age: nanos(limits.ageMs),
    duplicate_window: nanos(Math.min(1000, limits.ageMs)),
    discard: DiscardPolicy.New,
    discard_new_per_subject: true,
  });
}

/** A cluster that has just started needs a moment to choose its leaders. */
async function whenElected<T>(work: () => Promise<T>): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await work();
    } catch (error) {
      if (attempt === START_ATTEMPTS || /non-clustered|not enabled/.test(messageOf(error))) throw error;
      await sleep(500);
    }
  }
}
