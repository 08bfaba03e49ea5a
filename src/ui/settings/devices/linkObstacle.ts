import type { Identity, RelayAddress } from '../../../server/app/vocabulary.ts';

/** Why this device cannot link another for a user, if it cannot. */
export function linkObstacle(
  user: Identity,
  relay: RelayAddress | undefined,
  full: boolean,
): string | undefined {
  if (user.moved !== undefined)
    return 'This device no longer gets this user’s messages. Link others from a device that does.';
  if (!user.key) return 'This user has no key that can sign, so no device can be linked.';
  if (!relay)
    return 'Linking needs a relay, which carries sealed messages between your devices. Enter its address under Relay in Settings. Anyone can run one with “countersign relay”.';
  return full ? 'Five devices are the most. Unlink one to make room for another.' : undefined;
}
