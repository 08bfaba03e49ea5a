import { useEffect } from 'react';
import { Relays } from '../../../server/app/Relays.ts';
import type { Status } from '../../../server/app/vocabulary.ts';
import { useServer } from '../live/useServer.ts';
import { useUsers } from '../people/users.ts';
import { servingRelay, statusOf } from './relay.ts';

/** Connects this browser's users from whichever tab gets there first. Without a relay, nothing is even loaded. */
export function useSync(): void {
  const server = useServer();
  const needed = useUsers().local.some(({ linked }) => linked) || !!servingRelay();
  useEffect(() => {
    if (!needed) return;
    const leaving = new AbortController();
    navigator.locks
      .request('countersign/sync', { signal: leaving.signal }, async () => {
        const { pushSource: push } = await import('./pushSource.ts');
        await new Relays(server).stayConnected(
          { defaultRelay: servingRelay(), onStatus, push },
          leaving.signal,
        );
      })
      .catch(() => undefined);
    return () => leaving.abort();
  }, [server, needed]);
}

function onStatus(user: string, status: Status | undefined): void {
  const text = status && JSON.stringify(status);
  if (statusOf(user).get() !== text) statusOf(user).set(text);
}
