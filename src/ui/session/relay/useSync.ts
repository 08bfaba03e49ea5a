import { useEffect } from 'react';
import type { Core } from '../../../core/stored/Core.ts';
import type { Status } from '../../../sync/Station.ts';
import { useCore } from '../live/core.ts';
import { useUsers } from '../people/users.ts';
import { openSocket, servingRelay, statusOf } from './relay.ts';

/** Connects this browser's users from whichever tab gets there first. Without a relay, nothing is even loaded. */
export function useSync(): void {
  const core = useCore();
  const needed = useUsers().local.some(({ linked }) => linked) || !!servingRelay();
  useEffect(() => {
    if (!needed) return;
    const leaving = new AbortController();
    navigator.locks
      .request('countersign/sync', { signal: leaving.signal }, () => lead(core, leaving.signal))
      .catch(() => undefined);
    return () => leaving.abort();
  }, [core, needed]);
}

async function lead(core: Core, leaving: AbortSignal): Promise<void> {
  const left = new Promise((resolve) => leaving.addEventListener('abort', resolve));
  const { startSync } = await import('../../../sync/startSync.ts');
  if (leaving.aborted) return;
  const sync = startSync(core, { defaultRelay: servingRelay(), openSocket, onStatus });
  addEventListener('online', sync.retryNow, { signal: leaving });
  await left;
  await sync.stop();
}

function onStatus(user: string, status: Status | undefined): void {
  const text = status && JSON.stringify(status);
  if (statusOf(user).get() !== text) statusOf(user).set(text);
}
