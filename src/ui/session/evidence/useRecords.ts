import { Records } from '../../../server/app/Records.ts';
import type { Entry, Filter, Refusal } from '../../../server/app/vocabulary.ts';
import { useLive } from '../live/useLive.ts';

/** Stored messages, by the time that their senders claim. */
export function useRecords(
  filter: Filter | undefined,
  order: { newestFirst: boolean; limit: number },
): Entry[] | undefined {
  return useLive(
    JSON.stringify([filter, order]),
    (server) => new Records(server).list(filter, order),
    ({ entries, users }) => users || entries.length > 0,
  );
}

export function useMissingCount(): number | undefined {
  return useLive(
    'missing',
    (server) => new Records(server).missing(),
    ({ entries }) => entries.length > 0,
  );
}

export function useRefusals(): Refusal[] | undefined {
  return useLive(
    'refusals',
    (server) => new Records(server).refusals(),
    ({ refusals }) => refusals,
  );
}
