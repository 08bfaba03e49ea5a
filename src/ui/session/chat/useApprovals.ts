import { useEffect, useEffectEvent, useState } from 'react';
import { messageOf } from '../../../error.ts';
import { watchChanges } from '../../../server/app/changes.ts';
import type { ApprovalQuery, Approvals, Watch } from '../../../server/app/vocabulary.ts';
import { coalesced } from '../live/coalesced.ts';
import { useJobRunner } from '../live/useJob.ts';
import { useServer } from '../live/useServer.ts';

interface Reading {
  /** The last that was found, and for which query. */
  found?: Approvals & ApprovalQuery;
  progress?: number;
  problem?: string;
}

/** Reads in the search worker, and again after each change. A run is let finish, so a busy chat cannot starve it. */
export function useApprovals({ user, state, limit, chat }: ApprovalQuery): Reading {
  const server = useServer();
  const runner = useJobRunner();
  const read = useEffectEvent((query: ApprovalQuery, watch: Watch) => runner('approvals', [query], watch));
  const [reading, setReading] = useState<Reading>({});

  useEffect(() => {
    const query = { user, state, limit, chat };
    const aborter = new AbortController();
    const { signal } = aborter;
    const onProgress = (progress: number): void => setReading((last) => ({ ...last, progress }));
    const refresh = coalesced(async () => {
      const next = await read(query, { signal, onProgress }).then(
        (found) => ({ found: { ...found, ...query } }),
        (error: unknown) => ({ problem: messageOf(error) }),
      );
      if (!signal.aborted) setReading(next);
    });
    refresh();
    const stop = watchChanges(server, ({ entries, users, media }) => {
      if (users || media || entries.length > 0) refresh();
    });
    return () => {
      stop();
      aborter.abort();
    };
  }, [server, user, state, limit, chat]);

  return reading;
}
