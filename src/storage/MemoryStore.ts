import { CountersignError } from '../error.ts';
import { Listeners } from './Listeners.ts';
import { createQueue } from './queue.ts';
import { TABLES, type Table } from './schema.ts';
import { SortedIndex } from './SortedIndex.ts';
import {
  column,
  keyOf,
  touchedBy,
  type Change,
  type Key,
  type Query,
  type Store,
  type Touched,
} from './Store.ts';

/** A store that lasts as long as the program. Several Servers may share one. */
export function createMemoryStore(): Store {
  return new MemoryStore();
}

class MemoryStore implements Store {
  readonly #indexes = new Map<string, SortedIndex<object>>();
  readonly #listeners = new Listeners<Touched>();
  readonly exclusive = createQueue();
  readonly subscribe = this.#listeners.add;

  get(table: Table, key: Key): Promise<unknown> {
    return Promise.resolve(structuredClone(this.#index(table).get(key)));
  }

  list(table: Table, query: Query = {}): Promise<unknown[]> {
    return Promise.resolve(structuredClone(this.#index(table, query.index).range(query)));
  }

  keys(table: Table, query: Query = {}): Promise<Key[]> {
    const rows = this.#index(table).range(query);
    return Promise.resolve(rows.map((row) => column(row, TABLES[table].key)));
  }

  count(table: Table, query: Query = {}): Promise<number> {
    return Promise.resolve(this.#index(table, query.index).range(query).length);
  }

  write(changes: readonly Change[]): Promise<void> {
    const undo: [Table, Key, object | undefined][] = [];
    try {
      for (const change of changes) {
        const key = keyOf(change);
        const row = 'put' in change ? structuredClone(change.put) : undefined;
        undo.push([change.table, key, this.#index(change.table).get(key)]);
        this.#replace(change.table, key, row);
      }
    } catch (cause) {
      for (const step of undo.reverse()) this.#replace(...step);
      return Promise.reject(
        new CountersignError('storage-failed', 'The data could not be saved.', { cause }),
      );
    }
    this.#listeners.tell(touchedBy(changes));
    return Promise.resolve();
  }

  destroy(): Promise<void> {
    this.#indexes.clear();
    return Promise.resolve();
  }

  close(): void {
    // Nothing is held open.
  }

  #replace(table: Table, key: Key, row: object | undefined): void {
    const rows = this.#index(table);
    const old = rows.get(key);
    const indexes = Object.entries(TABLES[table].indexes ?? {}).map(([name, { columns }]) => ({
      index: this.#index(table, name),
      keyIn: (item: object): Key => columns.map((each) => column(item, each)),
    }));
    const clashes =
      row && indexes.some(({ index, keyIn }) => ![undefined, old].includes(index.get(keyIn(row))));
    if (clashes) throw new Error('A unique index already holds this key');
    for (const { index, keyIn } of indexes) {
      if (old) index.delete(keyIn(old));
      if (row) index.set(keyIn(row), row);
    }
    if (row) rows.set(key, row);
    else rows.delete(key);
  }

  #index(table: Table, name = ''): SortedIndex<object> {
    const index = this.#indexes.get(`${table}/${name}`) ?? new SortedIndex<object>();
    this.#indexes.set(`${table}/${name}`, index);
    return index;
  }
}
