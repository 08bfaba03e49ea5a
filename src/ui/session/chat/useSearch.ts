import { useEffect, useEffectEvent, useState } from 'react';
import type { Hit, Search } from '../../../core/reading/SearchIndex.ts';
import { useCore } from '../live/core.ts';
import { useJob } from '../live/useJob.ts';

export interface Found {
  search: Search;
  hits: Hit[];
}

/** Searches again when the search changes or a message does. The last hits stay until the next arrive. */
export function useSearch(search: Search): {
  found: Found | undefined;
  busy: boolean;
  problem: string | undefined;
} {
  const { store } = useCore();
  const job = useJob();
  const [found, setFound] = useState<Found>();
  const key = JSON.stringify(search);
  const run = useEffectEvent(() =>
    job.start(async (start) => setFound({ search, hits: await start('search', search) })),
  );

  useEffect(() => {
    run();
    return store.subscribe(({ entries }) => entries && run());
  }, [store, key]);

  return {
    found: found?.search.user === search.user ? found : undefined,
    busy: job.running,
    problem: job.problem,
  };
}
