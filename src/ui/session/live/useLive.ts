import { useEffect, useEffectEvent, useState } from 'react';
import { watchChanges, type Change } from '../../../server/app/changes.ts';
import type { Server } from '../../../server/Server.ts';
import { coalesced } from './coalesced.ts';
import { useServer } from './useServer.ts';

/**
 * Reads from the Server, and again after each commit, from any tab, that `isStale` says matters to the last value.
 * `key` names what is read. The last value stays until the next arrives; a failure goes to the error boundary.
 */
export function useLive<T>(
  key: string,
  read: (server: Server) => Promise<T>,
  isStale: (change: Change, last: T | undefined) => boolean,
): T | undefined {
  const server = useServer();
  const [result, setResult] = useState<{ value: T } | { error: unknown }>();
  const readNow = useEffectEvent(() => read(server));
  const matters = useEffectEvent((change: Change) =>
    isStale(change, result && 'value' in result ? result.value : undefined),
  );

  useEffect(() => {
    let current = true;
    const refresh = coalesced(async () => {
      const next = await readNow().then(
        (value) => ({ value }),
        (error: unknown) => ({ error }),
      );
      if (current) setResult(next);
    });
    refresh();
    const stop = watchChanges(server, (change) => {
      if (matters(change)) refresh();
    });
    return () => {
      current = false;
      stop();
    };
  }, [server, key]);

  if (result && 'error' in result) throw result.error;
  return result?.value;
}
