/** Asks the browser not to evict the data. Firefox puts the question to the person, so call it on a click. */
export function requestPersistence(): void {
  if ('storage' in navigator) navigator.storage.persist().catch(() => undefined);
}
