/**
 * Waits until no other tab, and no earlier visit to the chat, is using a take. Gives the way to release it.
 * Without this, two tabs could each send the same recording, or one discard what the other is recording.
 */
export function claimTake(id: string, signal?: AbortSignal): Promise<() => void> {
  return new Promise((claimed, failed) => {
    navigator.locks
      .request(`countersign/take/${id}`, { signal }, () => new Promise<void>((release) => claimed(release)))
      .catch(failed);
  });
}
