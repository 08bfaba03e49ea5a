import { CountersignError, messageOf } from '../../error.ts';
import { Listeners } from '../../Listeners.ts';
import { createQueue } from '../../queue.ts';
import { TABLES, type Table } from '../schema.ts';
import {
  column,
  keyOf,
  touchedBy,
  type Change,
  type Key,
  type Query,
  type Store,
  type Touched,
} from '../Store.ts';
import { pack, unpack } from './packedRow.ts';
import { columnsOf, insert, remove, SCHEMA, select } from './queries.ts';
import { bytesIn, SqliteFile, type Value } from './SqliteFile.ts';

/** The id spells "CSGN". */
const LAYOUT = { id: 0x4353474e, version: 1, schema: SCHEMA };

export class SqliteStore implements Store {
  dataKey: CryptoKey | undefined;
  readonly exclusive = createQueue();
  readonly #listeners = new Listeners<Touched>();
  readonly subscribe = this.#listeners.add;
  readonly #name: string;
  readonly #file: SqliteFile;

  static async open(name: string): Promise<SqliteStore> {
    return new SqliteStore(
      name,
      await SqliteFile.claim(name, LAYOUT, { name, rival: 'another process or store' }),
    );
  }

  private constructor(name: string, file: SqliteFile) {
    this.#name = name;
    this.#file = file;
    // What is deleted is overwritten, and does not linger in free pages.
    this.#file.rows('PRAGMA secure_delete = ON');
  }

  async get(table: Table, key: Key): Promise<unknown> {
    return (await this.list(table, { from: key, to: key }))[0];
  }

  list(table: Table, query: Query = {}): Promise<unknown[]> {
    return this.#use((file) =>
      file.rows(...select('json, bytes', table, query)).map(([json, bytes]) => unpack(json, bytesIn(bytes))),
    );
  }

  keys(table: Table, query: Query = {}): Promise<Key[]> {
    return this.#use((file) => file.rows(...select(`"${TABLES[table].key}"`, table, query)).flat() as Key[]);
  }

  count(table: Table, query: Query = {}): Promise<number> {
    return this.#use((file) => Number(file.rows(...select('count(*)', table, query))[0]?.[0]));
  }

  async write(changes: readonly Change[]): Promise<void> {
    if (changes.length === 0) return;
    await this.#use((file) =>
      file.transaction(() => {
        for (const change of changes) {
          // Not `OR REPLACE`, which would settle a clash in a unique index by deleting the other row.
          file.run(remove(change.table), [cell(keyOf(change))]);
          if (!('put' in change)) continue;
          const cells = columnsOf(change.table).map((name) => cell(column(change.put, name)));
          file.run(insert(change.table), [...cells, ...pack(change.put)]);
        }
      }),
    );
    this.#listeners.tell(touchedBy(changes));
  }

  async scrub(): Promise<void> {
    await this.#use((file) => file.rows('PRAGMA wal_checkpoint(TRUNCATE)'));
  }

  async destroy(): Promise<void> {
    await this.#use((file) =>
      file.transaction(() => Object.keys(TABLES).forEach((table) => file.run(`DELETE FROM ${table}`))),
    );
    this.close();
  }

  close(): void {
    this.dataKey = undefined;
    this.#file.close();
  }

  #use<T>(work: (file: SqliteFile) => T): Promise<T> {
    try {
      return Promise.resolve(work(this.#file));
    } catch (cause) {
      const reason = messageOf(cause);
      const code = /disk is full/.test(reason)
        ? 'storage-full'
        : /malformed/.test(reason)
          ? 'storage-damaged'
          : 'storage-failed';
      return Promise.reject(
        new CountersignError(code, `Cannot use the data in ${this.#name}: ${reason}.`, { cause }),
      );
    }
  }
}

/** libsql ends the process over a value that it cannot bind. */
function cell(value: unknown): Value {
  return typeof value === 'string' || typeof value === 'number' ? value : null;
}
