import { EventEmitter } from 'node:events';
import { join } from 'node:path';
import { bytesIn, SqliteFile, type Value } from '../storage/sqlite/SqliteFile.ts';
import { envelopeHolding, partHolding } from './limits/Holding.ts';
import { Usage, type Full } from './limits/Usage.ts';
import type { Limits } from './limits/Limits.ts';
import { NOBODY, type Letter, type Mailboxes, type PartKey } from './Mailboxes.ts';
import { GroupCommit } from './sqlite/GroupCommit.ts';
import { KeyFile } from './sqlite/KeyFile.ts';
import { relayLayout } from './sqlite/layout.ts';
import { holdingIn, QUERIES, SELECTIONS, type Selection } from './sqlite/queries.ts';
import { SqlitePushRecords } from './sqlite/SqlitePushRecords.ts';

const SWEEP_MS = 60_000;

/** One file, for one relay. */
export class SqliteMailboxes implements Mailboxes {
  readonly id: string;
  readonly secret: string;
  readonly pushes: SqlitePushRecords;
  readonly witnessKey: KeyFile;
  readonly #file: SqliteFile;
  readonly #writes: GroupCommit;
  readonly #limits: Limits;
  readonly #events = new EventEmitter().setMaxListeners(0);
  readonly #sweeper: NodeJS.Timeout;
  #usage: Usage;
  #cardSizes = new Map<string, number>();
  #cardBytes = 0;

  constructor(folder: string, limits: Limits) {
    this.#limits = limits;
    // Counts and wake-ups live in this process, so a second relay on the same file is kept out.
    this.#file = SqliteFile.open(join(folder, 'relay.sqlite'), relayLayout(), {
      name: folder,
      rival: 'another relay',
    });
    this.#writes = new GroupCommit(this.#file, () => (this.#usage = this.#count()));
    this.pushes = new SqlitePushRecords(this.#file, this.#writes);
    this.witnessKey = new KeyFile(join(folder, 'witness.key'));
    [[this.id, this.secret]] = this.#rows('store') as [[string, string]];
    this.#usage = this.#count();
    this.#sweeper = setInterval(
      () => void this.#sweep().catch(() => undefined),
      Math.min(SWEEP_MS, limits.ageMs),
    ).unref();
  }

  async put(to: string, bytes: Uint8Array, from = NOBODY): Promise<number | Full> {
    const result = await this.#writes.write(() => {
      const stray = !this.#cardSizes.has(to);
      return (
        this.#usage.admit(envelopeHolding(to, bytes.length, from, stray)) ??
        this.#file.insert(QUERIES.put, [
          to,
          Date.now(),
          bytes.length,
          bytes,
          from.user,
          from.address,
          Number(stray),
        ])
      );
    });
    if (typeof result === 'number') this.#events.emit(to, 'envelope');
    return result;
  }

  read(to: string, after: number, limit: { count: number; bytes: number }): Promise<Letter[]> {
    const [[last]] = this.#rows('lastToRead', to, after, limit.count, limit.bytes) as [[number | null]];
    if (last === null) return Promise.resolve([]);
    const rows = this.#rows('read', to, after, last, this.#expiry) as [number, unknown][];
    // If all of these have expired and only wait to be swept, fresh ones may follow them.
    if (rows.length === 0) return this.read(to, last, limit);
    return Promise.resolve(rows.map(([seq, bytes]) => ({ seq, bytes: bytesIn(bytes) })));
  }

  waits(to: string, seq: number, from: string): Promise<boolean> {
    return Promise.resolve(this.#rows('waits', to, seq, from, this.#expiry).length > 0);
  }

  remove(to: string, through: number): Promise<void> {
    return this.#delete(SELECTIONS.through, to, through);
  }

  putPart({ owner, parcel, index }: PartKey, bytes: Uint8Array, address: string): Promise<Full | undefined> {
    return this.#writes.write(() => {
      const [earlier] = this.#file.rows(SELECTIONS.part.held, [owner, parcel, index]).map(holdingIn);
      const full = this.#usage.admit(partHolding(bytes.length, { user: owner, address }), earlier);
      if (!full)
        this.#file.run(QUERIES.putPart, [owner, parcel, index, address, Date.now(), bytes.length, bytes]);
      return full;
    });
  }

  part({ owner, parcel, index }: PartKey): Promise<Uint8Array | undefined> {
    const [row] = this.#rows('part', owner, parcel, index, this.#expiry);
    return Promise.resolve(row && bytesIn(row[0]));
  }

  dropParcel(owner: string, parcel: string): Promise<void> {
    return this.#delete(SELECTIONS.parcel, owner, parcel);
  }

  card(id: string): Promise<string | undefined> {
    return Promise.resolve(this.#rows('card', id)[0]?.[0] as string | undefined);
  }

  async putCard(id: string, card: string): Promise<void> {
    await this.#writes.write(() => {
      this.#file.run(QUERIES.putCard, [id, card]);
      this.#cardBytes += card.length - (this.#cardSizes.get(id) ?? 0);
      this.#cardSizes.set(id, card.length);
    });
    this.#events.emit(id, 'card');
  }

  cardBytes(): Promise<number> {
    return Promise.resolve(this.#cardBytes);
  }

  watch(id: string, listener: (what: 'envelope' | 'card') => void): () => void {
    this.#events.on(id, listener);
    return () => this.#events.off(id, listener);
  }

  healthy(): Promise<boolean> {
    return this.#writes
      .write(() => this.#rows('store'))
      .then(
        () => true,
        () => false,
      );
  }

  close(): Promise<void> {
    clearInterval(this.#sweeper);
    this.#writes.commit();
    this.#file.close();
    return Promise.resolve();
  }

  get #expiry(): number {
    return Date.now() - this.#limits.ageMs;
  }

  async #sweep(): Promise<void> {
    const expired = (this.#rows('oldest') as [string, number, number][]).filter(
      ([, , time]) => time <= this.#expiry,
    );
    await Promise.all([
      this.pushes.sweep(),
      this.#delete(SELECTIONS.partsUntil, this.#expiry),
      ...[...new Map(expired.map(([box, seq]) => [box, seq]))].map(([box, seq]) => this.remove(box, seq)),
    ]);
    if (expired.length === 1000) await this.#sweep();
  }

  #delete({ held, remove }: Selection, ...values: Value[]): Promise<void> {
    return this.#writes.write(() => {
      for (const row of this.#file.rows(held, values)) this.#usage.remove(holdingIn(row));
      this.#file.run(remove, values);
    });
  }

  #count(): Usage {
    this.#cardSizes = new Map(this.#rows('cardSizes') as [string, number][]);
    this.#cardBytes = [...this.#cardSizes.values()].reduce((sum, size) => sum + size, 0);
    const usage = new Usage(this.#limits);
    for (const row of this.#rows('held')) usage.add(holdingIn(row));
    return usage;
  }

  #rows(name: keyof typeof QUERIES, ...values: Value[]): unknown[][] {
    return this.#file.rows(QUERIES[name], values);
  }
}
