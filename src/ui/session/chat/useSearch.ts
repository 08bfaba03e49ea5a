import { useEffect, useEffectEvent, useState } from 'react';
import { watchChanges } from '../../../server/app/changes.ts';
import type { Hit, Search } from '../../../server/app/vocabulary.ts';
import { useJob } from '../live/useJob.ts';
import { useServer } from '../live/useServer.ts';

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
  const server = useServer();
  const job = useJob();
  const [found, setFound] = useState<Found>();
  const key = JSON.stringify(search);
  const run = useEffectEvent(() =>
    job.start(async (start) => setFound({ search, hits: await start('search', search) })),
  );

  useEffect(() => {
    run();
    return watchChanges(server, ({ entries }) => entries.length > 0 && run());
  }, [server, key]);

  return {
    found: found?.search.user === search.user ? found : undefined,
    busy: job.running,
    problem: job.problem,
  };
}
