import { Relays } from '../../../server/app/Relays.ts';
import type { RelayAddress } from '../../../server/app/vocabulary.ts';
import { useLive } from '../live/useLive.ts';
import { servingRelay } from './relay.ts';

/** Absent until it has been read. */
export function useRelay(user: string): { relay: RelayAddress | undefined } | undefined {
  return useLive(
    user,
    async (server) => ({ relay: await relayOf(new Relays(server), user) }),
    ({ users }) => users,
  );
}

export async function relayOf(relays: Relays, user: string): Promise<RelayAddress | undefined> {
  const relay = (await relays.chosenBy(user)) ?? servingRelay();
  return relay?.url ? relay : undefined;
}
