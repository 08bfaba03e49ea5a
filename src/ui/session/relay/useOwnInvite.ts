import { messageOf } from '../../../error.ts';
import { Invites } from '../../../server/app/Invites.ts';
import type { RelayAddress } from '../../../server/app/vocabulary.ts';
import { useLive } from '../live/useLive.ts';
import { useServer } from '../live/useServer.ts';

export interface OwnInvite {
  /** Absent until it has been made. */
  link?: string;
  problem?: string;
  /** Makes another. Earlier links then arrive as requests. */
  renew: () => Promise<unknown>;
}

export function useOwnInvite(user: string, relay: RelayAddress): OwnInvite {
  const invites = new Invites(useServer());
  const made = useLive(
    JSON.stringify(relay),
    () =>
      invites.make(user, relay).then(
        (hash) => ({ link: location.origin + location.pathname + hash }),
        (error: unknown) => ({ problem: messageOf(error) }),
      ),
    ({ users }) => users,
  );
  return { ...made, renew: () => invites.make(user, relay, { renew: true }) };
}
