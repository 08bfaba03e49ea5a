import { Relays } from '../../../server/app/Relays.ts';
import type { RelayAddress } from '../../../server/app/vocabulary.ts';
import { useLive } from '../live/useLive.ts';
import { servingRelay } from './relay.ts';

/** Absent until it has been read. */
export function useRelay(user: string): { relay: RelayAddress | undefined } | undefined {
  return useLive(
    user,
    async (server) => {
      const relay = (await new Relays(server).chosenBy(user)) ?? servingRelay();
      return { relay: relay?.url ? relay : undefined };
    },
    ({ users }) => users,
  );
}
