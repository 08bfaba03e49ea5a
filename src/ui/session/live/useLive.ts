import { useEffect, useEffectEvent, useState } from 'react';
import type { Core } from '../../../core/stored/Core.ts';
import type { Touched } from '../../../storage/Store.ts';
import { coalesced } from './coalesced.ts';
import { useCore } from './core.ts';

/**
 * Reads from the Server, and again after each commit, from any tab, that `isStale` says matters.
 * `key` names what is read. The last value stays until the next arrives; a failure goes to the error boundary.
 */
export function useLive<T>(
  key: string,
  read: (core: Core) => Promise<T>,
  isStale: (touched: Touched) => unknown,
): T | undefined {
  const core = useCore();
  const [result, setResult] = useState<{ value: T } | { error: unknown }>();
  const readNow = useEffectEvent(() => read(core));
  const matters = useEffectEvent(isStale);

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
    const stop = core.store.subscribe((touched) => {
      if (matters(touched)) refresh();
    });
    return () => {
      current = false;
      stop();
    };
  }, [core, key]);

  if (result && 'error' in result) throw result.error;
  return result?.value;
}
