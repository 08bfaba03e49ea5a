/** Calls that arrive while the work runs are answered by one more run, so a burst costs two runs. */
export function coalesced(work: () => Promise<void>): () => void {
  let state: 'idle' | 'running' | 'stale' = 'idle';
  const request = (): void => {
    if (state !== 'idle') {
      state = 'stale';
      return;
    }
    state = 'running';
    void work().finally(() => {
      const again = state === 'stale';
      state = 'idle';
      if (again) request();
    });
  };
  return request;
}
