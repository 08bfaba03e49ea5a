import type { RelayAddress } from '../../../core/identity/relaySecrets.ts';
import { useLive } from '../live/useLive.ts';
import { relayOf } from './relay.ts';

/** Absent until it has been read. */
export function useRelay(user: string): { relay: RelayAddress | undefined } | undefined {
  return useLive(
    user,
    async (core) => ({ relay: await relayOf(core, user) }),
    ({ users }) => users,
  );
}
