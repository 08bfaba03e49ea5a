/** Runs `change(table, rows)` in the page on one table of the app's IndexedDB, behind the app's back. */
export function behindItsBack(page, table, change = () => {}) {
  return page.evaluate(`new Promise((resolve, reject) => {
    const opening = indexedDB.open('countersign');
    opening.onsuccess = () => {
      const transaction = opening.result.transaction(${JSON.stringify(table)}, 'readwrite');
      const store = transaction.objectStore(${JSON.stringify(table)});
      const reading = store.getAll();
      reading.onsuccess = () => (${change})(store, reading.result);
      transaction.oncomplete = () => { opening.result.close(); resolve(reading.result); };
      transaction.onabort = () => reject(transaction.error);
    };
  })`);
}

export const rowsOf = (page, table) => behindItsBack(page, table);

/** Makes the app's IndexedDB from a dump. The page is one of the app's origin that has not opened it. */
export function loadDatabaseInPage(page, dump) {
  return page.evaluate(async (dump) => {
    const { version, tables } = JSON.parse(dump, (_, value) =>
      value?.base64 ? Uint8Array.fromBase64(value.base64) : value,
    );
    const opening = indexedDB.open('countersign', version);
    opening.onupgradeneeded = () => {
      for (const [table, { keyPath, indexes, rows }] of Object.entries(tables)) {
        const store = opening.result.createObjectStore(table, { keyPath });
        for (const { name, keyPath, unique } of indexes) store.createIndex(name, keyPath, { unique });
        for (const row of rows) store.add(row);
      }
    };
    await new Promise((resolve, reject) => Object.assign(opening, { onsuccess: resolve, onerror: reject }));
    opening.result.close();
  }, dump);
}
