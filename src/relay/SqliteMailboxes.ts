import { EventEmitter } from 'node:events';
import { join } from 'node:path';
import { randomId } from '../crypto/bytes.ts';
import { bytesIn, SqliteFile } from '../storage/sqlite/SqliteFile.ts';
import type { Letter, Limits, Mailboxes, PutResult } from './Mailboxes.ts';

const DATA_VERSION = 1;
const SWEEP_MS = 60_000;

const SCHEMA = `
  CREATE TABLE envelopes (seq INTEGER PRIMARY KEY AUTOINCREMENT, box TEXT NOT NULL, time INTEGER NOT NULL, size INTEGER NOT NULL, bytes BLOB NOT NULL);
  CREATE INDEX by_box ON envelopes (box, seq, size);
  CREATE TABLE cards (id TEXT PRIMARY KEY, card TEXT NOT NULL);
  CREATE TABLE store (id TEXT NOT NULL);`;

const QUERIES = {
  put: 'INSERT INTO envelopes (box, time, size, bytes) VALUES (?, ?, ?, ?)',
  sizes: 'SELECT seq, size FROM envelopes WHERE box = ? AND seq > ? ORDER BY seq LIMIT ?',
  read: 'SELECT seq, bytes FROM envelopes WHERE box = ? AND seq > ? AND seq <= ? AND time > ? ORDER BY seq',
  through: 'SELECT count(*), total(size) FROM envelopes WHERE box = ? AND seq <= ?',
  remove: 'DELETE FROM envelopes WHERE box = ? AND seq <= ?',
  oldest: 'SELECT box, seq, time FROM envelopes ORDER BY seq LIMIT 1000',
  tally: 'SELECT box, count(*), total(size) FROM envelopes GROUP BY box',
  card: 'SELECT card FROM cards WHERE id = ?',
  putCard: 'INSERT OR REPLACE INTO cards VALUES (?, ?)',
  id: 'SELECT id FROM store',
};

interface Write {
  run: () => void;
  done: (error?: Error) => void;
}

/** One file, for one relay. Writes that arrive together share a transaction, and so one flush to disk. */
export class SqliteMailboxes implements Mailboxes {
  readonly id: string;
  readonly #file: SqliteFile;
  readonly #limits: Limits;
  readonly #events = new EventEmitter().setMaxListeners(0);
  readonly #counts = new Map<string, number>();
  readonly #sweeper: NodeJS.Timeout;
  #bytes = 0;
  #writes: Write[] = [];

  constructor(folder: string, limits: Limits) {
    this.#limits = limits;
    const schema = `${SCHEMA} INSERT INTO store VALUES ('${randomId()}');`;
    // Counts and wake-ups live in this process, so a second relay on the same file is kept out.
    this.#file = SqliteFile.open(
      join(folder, 'relay.sqlite'),
      { id: 0, version: DATA_VERSION, schema },
      { name: folder, rival: 'another relay' },
    );
    this.id = String(this.#rows('id')[0]?.[0]);
    this.#tally();
    this.#sweeper = setInterval(
      () => void this.#sweep().catch(() => undefined),
      Math.min(SWEEP_MS, limits.ageMs),
    ).unref();
  }

  async put(to: string, bytes: Uint8Array): Promise<PutResult> {
    let result = 'stored' as PutResult;
    await this.#write(() => {
      const count = this.#counts.get(to) ?? 0;
      if (count >= this.#limits.mailbox) result = 'mailbox-full';
      else if (this.#bytes + bytes.length > this.#limits.storage) result = 'relay-full';
      else {
        this.#file.run(QUERIES.put, [to, Date.now(), bytes.length, bytes]);
        this.#counts.set(to, count + 1);
        this.#bytes += bytes.length;
      }
    });
    if (result === 'stored') this.#events.emit(to, 'envelope');
    return result;
  }

  read(to: string, after: number, limit: { count: number; bytes: number }): Promise<Letter[]> {
    let [last, total] = [after, 0];
    for (const [seq, size] of this.#rows('sizes', to, after, limit.count) as [number, number][]) {
      last = seq;
      if ((total += size) >= limit.bytes) break;
    }
    if (last === after) return Promise.resolve([]);
    const rows = this.#rows('read', to, after, last, Date.now() - this.#limits.ageMs) as [number, unknown][];
    // If all of these have expired and only wait to be swept, fresh ones may follow them.
    if (rows.length === 0) return this.read(to, last, limit);
    return Promise.resolve(rows.map(([seq, bytes]) => ({ seq, bytes: bytesIn(bytes) })));
  }

  remove(to: string, through: number): Promise<void> {
    return this.#write(() => {
      const [[count, bytes]] = this.#rows('through', to, through) as [[number, number]];
      this.#file.run(QUERIES.remove, [to, through]);
      const left = (this.#counts.get(to) ?? 0) - count;
      if (left > 0) this.#counts.set(to, left);
      else this.#counts.delete(to);
      this.#bytes -= bytes;
    });
  }

  card(id: string): Promise<string | undefined> {
    return Promise.resolve(this.#rows('card', id)[0]?.[0] as string | undefined);
  }

  async putCard(id: string, card: string): Promise<void> {
    await this.#write(() => this.#file.run(QUERIES.putCard, [id, card]));
    this.#events.emit(id, 'card');
  }

  watch(id: string, listener: (what: 'envelope' | 'card') => void): () => void {
    this.#events.on(id, listener);
    return () => this.#events.off(id, listener);
  }

  healthy(): Promise<boolean> {
    return this.#write(() => this.#rows('id')).then(
      () => true,
      () => false,
    );
  }

  close(): Promise<void> {
    clearInterval(this.#sweeper);
    this.#commit();
    this.#file.close();
    return Promise.resolve();
  }

  async #sweep(): Promise<void> {
    const oldest = this.#rows('oldest') as [string, number, number][];
    const expired = oldest.filter(([, , time]) => time <= Date.now() - this.#limits.ageMs);
    await Promise.all(
      [...new Map(expired.map(([box, seq]) => [box, seq]))].map(([box, seq]) => this.remove(box, seq)),
    );
    if (expired.length === 1000) await this.#sweep();
  }

  #write(run: () => void): Promise<void> {
    return new Promise((resolve, reject) => {
      if (this.#writes.push({ run, done: (error) => (error ? reject(error) : resolve()) }) === 1)
        setImmediate(() => this.#commit());
    });
  }

  #commit(): void {
    const writes = this.#writes.splice(0);
    if (writes.length === 0) return;
    let failure: Error | undefined;
    try {
      this.#file.transaction(() => writes.forEach(({ run }) => run()));
    } catch (error) {
      failure = error as Error;
      this.#tally();
    }
    for (const { done } of writes) done(failure);
  }

  #tally(): void {
    this.#counts.clear();
    this.#bytes = 0;
    for (const [box, count, bytes] of this.#rows('tally') as [string, number, number][]) {
      this.#counts.set(box, count);
      this.#bytes += bytes;
    }
  }

  #rows(name: keyof typeof QUERIES, ...values: (string | number)[]): unknown[][] {
    return this.#file.rows(QUERIES[name], values);
  }
}
