import type { IDBPDatabase } from 'idb';
import { TABLES } from './schema.ts';

/** Brings a database of any earlier version, 0 being none, to `DATABASE_VERSION`. */
export function migrate(database: IDBPDatabase, oldVersion: number): void {
  if (oldVersion < 1) {
    for (const [name, { key, indexes = {} }] of Object.entries(TABLES)) {
      const table = database.createObjectStore(name, { keyPath: key });
      for (const [index, { columns, unique }] of Object.entries(indexes)) {
        table.createIndex(index, columns, { unique });
      }
    }
  }
}
