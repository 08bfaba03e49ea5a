import { deleteDB, openDB, type IDBPDatabase } from 'idb';
import { CountersignError, messageOf } from '../error.ts';
import { Listeners } from '../Listeners.ts';
import { createQueue, type Queue } from '../queue.ts';
import { migrate } from './migrations.ts';
import { DATABASE_VERSION, type Table } from './schema.ts';
import { touchedBy, type Change, type Key, type Query, type Store, type Touched } from './Store.ts';

const NAME = 'countersign';

/** Opens, or makes, a store that outlives the page. Tabs that open the same name share it. */
export async function openIndexedDbStore(name = NAME): Promise<Store> {
  const store = new IndexedDbStore(name);
  await store.opened;
  return store;
}

/** @internal It can be used at once: its work waits for the database to open. */
export class IndexedDbStore implements Store {
  /** Rejects with the reason if the database cannot be opened. */
  readonly opened: Promise<IDBPDatabase>;
  readonly exclusive: Queue;
  readonly #listeners = new Listeners<Touched>();
  readonly subscribe = this.#listeners.add;
  readonly #name: string;
  readonly #channel: BroadcastChannel & { unref?: () => void };

  constructor(name = NAME) {
    this.#name = name;
    this.opened = explained(() =>
      openDB(name, DATABASE_VERSION, {
        upgrade: migrate,
        // Another tab is upgrading or deleting the database, and would wait for this one for ever.
        blocking: (_, __, { target }) => (target as IDBDatabase).close(),
      }),
    );
    this.exclusive = lockNamed(`${name}/write`);
    this.#channel = new BroadcastChannel(`${name}/commits`);
    this.#channel.onmessage = ({ data }: MessageEvent<Touched>) => this.#listeners.tell(data);
    // In Node an open channel would keep the process alive.
    this.#channel.unref?.();
  }

  get(table: Table, key: Key): Promise<unknown> {
    return this.#use((database) => database.get(table, key));
  }

  list(table: Table, query: Query = {}): Promise<unknown[]> {
    return this.#read(table, query, 'rows');
  }

  keys(table: Table, query: Query = {}): Promise<Key[]> {
    return this.#read(table, query, 'keys') as Promise<Key[]>;
  }

  count(table: Table, { index, from, to }: Query = {}): Promise<number> {
    return this.#use((database) =>
      index === undefined
        ? database.count(table, rangeOf(from, to))
        : database.countFromIndex(table, index, rangeOf(from, to)),
    );
  }

  async write(changes: readonly Change[]): Promise<void> {
    if (changes.length === 0) return;
    const touched = touchedBy(changes);
    await this.#use(async (database) => {
      const transaction = database.transaction(Object.keys(touched), 'readwrite', {
        durability: 'strict',
      });
      const requests: Promise<unknown>[] = [transaction.done];
      try {
        for (const change of changes) {
          const table = transaction.objectStore(change.table);
          requests.push('put' in change ? table.put(change.put) : table.delete(change.delete));
        }
        // No `transaction.commit()`: after it, Firefox keeps the other changes even if one fails.
      } catch (error) {
        // A request that throws at once does not abort its transaction, and those before it would commit.
        transaction.abort();
        await Promise.allSettled(requests);
        throw error;
      }
      // The transaction's error is the cause; its requests only learn that they were aborted.
      await Promise.all(requests).catch((error: unknown) =>
        Promise.reject(transaction.error ?? (error as Error)),
      );
    });
    this.#channel.postMessage(touched);
    this.#listeners.tell(touched);
  }

  destroy(): Promise<void> {
    this.close();
    return explained(() => deleteDB(this.#name));
  }

  close(): void {
    this.#use((database) => Promise.resolve(database.close())).catch(() => undefined);
    this.#channel.close();
  }

  #use<T>(work: (database: IDBPDatabase) => Promise<T>): Promise<T> {
    return this.opened.then((database) => explained(() => work(database)));
  }

  #read(table: Table, { index, from, to, reverse, limit }: Query, want: 'rows' | 'keys'): Promise<unknown[]> {
    return this.#use(async (database) => {
      if (limit === 0 || (from !== undefined && to !== undefined && indexedDB.cmp(from, to) > 0)) return [];
      const { store } = database.transaction(table);
      const source = index === undefined ? store : store.index(index);
      const range = rangeOf(from, to);
      if (!reverse) return want === 'rows' ? source.getAll(range, limit) : source.getAllKeys(range, limit);
      const found: unknown[] = [];
      let cursor = await (want === 'rows'
        ? source.openCursor(range, 'prev')
        : source.openKeyCursor(range, 'prev'));
      while (cursor) {
        found.push('value' in cursor ? cursor.value : cursor.primaryKey);
        cursor = found.length === limit ? null : await cursor.continue();
      }
      return found;
    });
  }
}

function rangeOf(from: Key | undefined, to: Key | undefined): IDBKeyRange | null {
  if (from === undefined) return to === undefined ? null : IDBKeyRange.upperBound(to);
  return to === undefined ? IDBKeyRange.lowerBound(from) : IDBKeyRange.bound(from, to);
}

const queues = new Map<string, Queue>();

/** A Web Lock. Node 20 has none, and no other tabs either, so a queue in the process serves there. */
function lockNamed(name: string): Queue {
  const locks = (globalThis as { navigator?: Partial<Navigator> }).navigator?.locks;
  if (locks) return async (work) => await locks.request(name, work);
  const queue = queues.get(name) ?? createQueue();
  queues.set(name, queue);
  return queue;
}

async function explained<T>(work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (cause) {
    const name = (cause as Partial<Error> | null)?.name;
    if (name === 'QuotaExceededError') {
      const message = 'This browser’s storage is full, so nothing was saved. Free some space and try again.';
      throw new CountersignError('storage-full', message, { cause });
    }
    if (name === 'VersionError') {
      const message =
        'This data was saved by a newer Countersign and is left untouched. Update the app to open it.';
      throw new CountersignError('newer-version', message, { cause });
    }
    const message = `This browser’s storage failed. Reload the page and try again. (${messageOf(cause)})`;
    throw new CountersignError('storage-failed', message, { cause });
  }
}
