import { TABLES, type Rows, type Table } from './schema.ts';

/** Ordered as in IndexedDB: numbers, then strings, then arrays. An index's keys are always arrays. */
export type Key = number | string | Key[];

/** Sorts after every number and string, to close a range over the first columns of an index. */
export const LAST: Key = [];

/** Orders and positions are searched up to here, which leaves room to count on exactly. */
export const MAX_NUMBER = 2 ** 52;

/** Both bounds are included. */
export interface Query {
  index?: string;
  from?: Key;
  to?: Key;
  reverse?: boolean;
  limit?: number;
}

/** @internal */
export type Change = { [T in Table]: { table: T; put: Rows[T] } }[Table] | { table: Table; delete: Key };

/** @internal The keys that one commit changed, by table. */
export type Touched = Partial<Record<Table, Key[]>>;

/**
 * Where a Server keeps its data. Get one from `createMemoryStore`, `openIndexedDbStore` or, in Node,
 * `openSqliteStore`. Only `close` is public.
 */
export interface Store {
  /** @internal The Vault's key, of a store that was unlocked as it was opened. */
  readonly dataKey?: CryptoKey | undefined;
  /** @internal Rows come back as `unknown` because anything may have changed them. */
  get(table: Table, key: Key): Promise<unknown>;
  /** @internal */
  list(table: Table, query?: Query): Promise<unknown[]>;
  /** @internal */
  keys(table: Table, query?: Omit<Query, 'index'>): Promise<Key[]>;
  /** @internal */
  count(table: Table, query?: Pick<Query, 'index' | 'from' | 'to'>): Promise<number>;
  /** @internal Commits all of the changes durably, or none. */
  write(changes: readonly Change[]): Promise<void>;
  /** @internal Runs one piece of work at a time, in the order asked, across all who share the data. Not re-entrant. */
  exclusive<T>(work: () => Promise<T>): Promise<T>;
  /** @internal Hears of each commit, whoever made it. Returns the way to stop listening. */
  subscribe(listener: (touched: Touched) => void): () => void;
  /** @internal Rids the disk of what has been overwritten, where the store has a say in that. */
  scrub?(): Promise<void>;
  /** @internal Deletes all of the data. The store is not to be used again. */
  destroy(): Promise<void>;
  /** Lets go of the database. The store is not to be used again. */
  close(): void;
}

/** @internal */
export function keyOf(change: Change): Key {
  return 'put' in change ? column(change.put, TABLES[change.table].key) : change.delete;
}

export function column(row: object, name: string): Key {
  return (row as Record<string, Key>)[name] as Key;
}

/** @internal */
export function touchedBy(changes: readonly Change[]): Touched {
  const touched: Touched = {};
  for (const change of changes) (touched[change.table] ??= []).push(keyOf(change));
  return touched;
}

/** The number after the highest key of a table that is keyed by `order`. */
export async function nextOrder(store: Store, table: 'entries' | 'refusals'): Promise<number> {
  const [last] = await store.keys(table, { from: 0, to: MAX_NUMBER, reverse: true, limit: 1 });
  return typeof last === 'number' ? Math.floor(last) + 1 : 1;
}

/** The keys that begin with this, for ids whose characters come before `~`. */
export const startingWith = (prefix: string): { from: string; to: string } => ({
  from: prefix,
  to: `${prefix}~`,
});
