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
