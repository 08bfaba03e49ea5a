import { CountersignError } from '../error.ts';
import { Listeners } from '../Listeners.ts';
import { createQueue } from '../queue.ts';
import { TABLES, type Table } from './schema.ts';
import { SortedIndex } from './SortedIndex.ts';
import {
  column,
  keyOf,
  LAST,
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
    return Promise.resolve(structuredClone(this.#range(table, query)));
  }

  keys(table: Table, query: Query = {}): Promise<Key[]> {
    const rows = this.#index(table).range(query);
    return Promise.resolve(rows.map((row) => column(row, TABLES[table].key)));
  }

  count(table: Table, query: Query = {}): Promise<number> {
    return Promise.resolve(this.#range(table, query).length);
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

  #range(table: Table, query: Query): object[] {
    const { index, from, to } = query;
    const bounds =
      index === undefined
        ? {}
        : { from: from === undefined ? undefined : [from], to: to === undefined ? undefined : [to, LAST] };
    return this.#index(table, index).range({ ...query, ...bounds });
  }

  #replace(table: Table, key: Key, row: object | undefined): void {
    const rows = this.#index(table);
    const old = rows.get(key);
    const indexes = Object.entries(TABLES[table].indexes ?? {}).map(([name, { columns, unique }]) => ({
      index: this.#index(table, name),
      // As in IndexedDB, a row that lacks a column is not in the index, and equal keys sort by the row's own.
      keyIn(item: object | undefined): Key | undefined {
        const parts = item && columns.map((each): Key | undefined => column(item, each));
        return parts?.every((part) => part !== undefined) ? [parts, unique ? 0 : key] : undefined;
      },
    }));
    for (const each of indexes) {
      const next = each.keyIn(row);
      if (next && ![undefined, old].includes(each.index.get(next)))
        throw new Error('A unique index already holds this key');
    }
    for (const each of indexes) {
      const [before, next] = [each.keyIn(old), each.keyIn(row)];
      if (before) each.index.delete(before);
      if (next && row) each.index.set(next, row);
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
