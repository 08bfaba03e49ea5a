import { EventEmitter } from 'node:events';
import { jetstreamManager, type JetStreamManager } from '@nats-io/jetstream';
import type { NatsConnection } from '@nats-io/transport-node';
import { CountersignError, messageOf } from '../error.ts';
import { partHolding } from './limits/Holding.ts';
import type { Full } from './limits/Usage.ts';
import type { Limits } from './limits/Limits.ts';
import { NOBODY, type Letter, type Mailboxes, type PartKey } from './Mailboxes.ts';
import { Cards } from './nats/Cards.ts';
import { connectTo, TIMEOUT_MS } from './nats/connectTo.ts';
import { Keeper } from './nats/Keeper.ts';
import { KeyStream } from './nats/KeyStream.ts';
import { NatsPushRecords } from './nats/NatsPushRecords.ts';
import { Packer } from './nats/Packer.ts';
import { readMailbox } from './nats/readMailbox.ts';
import { PACK_ENVELOPES } from './nats/records.ts';
import { MAIL } from './nats/Streams.ts';
import { writePack } from './nats/writePack.ts';

/** JetStream streams with three replicas. All that the relay holds itself, it can read from them again. */
export class NatsMailboxes implements Mailboxes {
  readonly pushes: NatsPushRecords;
  readonly witnessKey: KeyStream;
  readonly #nats: NatsConnection;
  readonly #manager: JetStreamManager;
  readonly #limits: Limits;
  readonly #keeper: Keeper;
  readonly #cards: Cards;
  readonly #events = new EventEmitter().setMaxListeners(0);
  readonly #packer = new Packer(async (id, deposits) => {
    const to = { id, hasCard: await this.#cards.has(id), isHere: this.#events.listenerCount(id) > 0 };
    await writePack(this.#keeper.log, to, deposits);
  });

  static async open(urls: string[], limits: Limits): Promise<NatsMailboxes> {
    let nats: NatsConnection | undefined;
    try {
      nats = await connectTo(urls);
      const manager = await jetstreamManager(nats, { timeout: TIMEOUT_MS, checkAPI: false });
      const mailboxes = new NatsMailboxes(nats, manager, limits);
      await mailboxes.#keeper.start();
      return mailboxes;
    } catch (cause) {
      await nats?.close();
      if (cause instanceof CountersignError) throw cause;
      const message = `Cannot use NATS (${messageOf(cause)}). It needs a cluster of at least three servers with JetStream.`;
      throw new CountersignError('storage-failed', message, { cause });
    }
  }

  private constructor(nats: NatsConnection, manager: JetStreamManager, limits: Limits) {
    this.#nats = nats;
    this.#manager = manager;
    this.#limits = limits;
    this.pushes = new NatsPushRecords(manager);
    this.witnessKey = new KeyStream(manager);
    this.#cards = new Cards(nats, manager, (id) => this.#events.emit(id, 'card'));
    this.#keeper = new Keeper(manager, limits, {
      onPack: (to) => this.#events.emit(to, 'envelope'),
      onNewStore: () => this.#events.eventNames().forEach((id) => this.#events.emit(id, 'store')),
    });
  }

  get id(): string {
    return this.#keeper.log.store;
  }

  get secret(): string {
    return this.#keeper.secret;
  }

  put(to: string, bytes: Uint8Array, from = NOBODY): Promise<number | Full> {
    return this.#packer.put(to, bytes, from);
  }

  read(to: string, after: number, limit: { count: number; bytes: number }): Promise<Letter[]> {
    return readMailbox(this.#keeper.log, to, { after, expiry: this.#expiry, ...limit });
  }

  async waits(to: string, seq: number, from: string): Promise<boolean> {
    const { log } = this.#keeper;
    const [packSeq, index] = [Math.floor(seq / PACK_ENVELOPES), seq % PACK_ENVELOPES];
    await log.catchUp(packSeq);
    const pack = log.contents.packs.find(to, packSeq);
    return !!pack && pack.time > this.#expiry && index >= pack.taken && pack.envelopes[index]?.[1] === from;
  }

  async remove(to: string, through: number): Promise<void> {
    await this.#keeper.log.append(to, { t: 'collected', store: this.id, through });
  }

  async putPart(key: PartKey, bytes: Uint8Array, address: string): Promise<Full | undefined> {
    const { log } = this.#keeper;
    const { usage, parts } = log.contents;
    const { owner, parcel, index } = key;
    const holding = partHolding(bytes.length, { user: owner, address });
    const reserved = holding.bytes > (parts.find(key)?.holding.bytes ?? 0);
    const full = reserved ? usage.admit(holding) : undefined;
    if (full) return full;
    await log.append(owner, { t: 'part', parcel, index, size: bytes.length, address }, bytes).finally(() => {
      if (reserved) usage.remove(holding);
    });
    return undefined;
  }

  async part(key: PartKey): Promise<Uint8Array | undefined> {
    const { log } = this.#keeper;
    await log.catchUp(log.contents.parts.find(key)?.seq);
    const part = log.contents.parts.find(key);
    if (!part || part.time <= this.#expiry) return undefined;
    // If it has just gone, another may have taken its place.
    return (await log.bytesOf(key.owner, part.seq)) ?? this.part(key);
  }

  async dropParcel(owner: string, parcel: string): Promise<void> {
    const { log } = this.#keeper;
    await log.catchUp();
    const [part] = log.contents.parts.of(owner, parcel);
    if (part) await log.append(owner, { t: 'dropped', parcel, address: part.holding.address });
  }

  card(id: string): Promise<string | undefined> {
    return this.#cards.get(id);
  }

  putCard(id: string, card: string): Promise<void> {
    return this.#cards.put(id, card);
  }

  cardBytes(): Promise<number> {
    return this.#cards.bytes();
  }

  watch(id: string, listener: (what: 'envelope' | 'card' | 'store') => void): () => void {
    this.#events.on(id, listener);
    return () => this.#events.off(id, listener);
  }

  healthy(): Promise<boolean> {
    return this.#manager.streams.info(MAIL).then(
      ({ cluster }) => !!cluster?.leader,
      () => false,
    );
  }

  close(): Promise<void> {
    this.#keeper.close();
    return this.#nats.close();
  }

  get #expiry(): number {
    return Date.now() - this.#limits.ageMs;
  }
}
