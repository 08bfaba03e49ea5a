import { Relays } from '../../../server/app/Relays.ts';
import type { RelayAddress } from '../../../server/app/vocabulary.ts';
import { useLive } from '../live/useLive.ts';
import { servingRelay } from './relay.ts';

/** Absent until it has been read. Without a user, it is the relay that a new one would have. */
export function useRelay(user: string | undefined): { relay: RelayAddress | undefined } | undefined {
  return useLive(
    user ?? '',
    async (server) => ({ relay: user ? await relayOf(new Relays(server), user) : servingRelay() }),
    ({ users }) => users,
  );
}

export async function relayOf(relays: Relays, user: string): Promise<RelayAddress | undefined> {
  const relay = (await relays.chosenBy(user)) ?? servingRelay();
  return relay?.url ? relay : undefined;
}
