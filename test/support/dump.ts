// An IndexedDB database as JSON that states its own version and layout, and so owes nothing to the app's schema.

import { openDB } from 'idb';

const withBase64 = (_, value) =>
  ArrayBuffer.isView(value) ? { base64: Buffer.from(value).toString('base64') } : value;
const withBytes = (_, value) => (value?.base64 ? new Uint8Array(Buffer.from(value.base64, 'base64')) : value);

export async function dumpDatabase(name) {
  const database = await openDB(name);
  const tables = {};
  for (const table of database.objectStoreNames) {
    const { store } = database.transaction(table);
    const indexes = [...store.indexNames]
      .map((index) => store.index(index))
      .map(({ name, keyPath, unique }) => ({ name, keyPath, unique }));
    tables[table] = { keyPath: store.keyPath, indexes, rows: await store.getAll() };
  }
  database.close();
  return `${JSON.stringify({ version: database.version, tables }, withBase64, 1)}\n`;
}

export async function loadDatabase(name, dump) {
  const { version, tables } = JSON.parse(dump, withBytes);
  const database = await openDB(name, version, {
    upgrade(empty) {
      for (const [table, { keyPath, indexes, rows }] of Object.entries(tables)) {
        const store = empty.createObjectStore(table, { keyPath });
        for (const { name, keyPath, unique } of indexes) store.createIndex(name, keyPath, { unique });
        for (const row of rows) store.add(row);
      }
    },
  });
  database.close();
}
