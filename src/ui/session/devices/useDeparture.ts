import { Devices } from '../../../server/app/Devices.ts';
import type { Identity } from '../../../server/app/vocabulary.ts';
import { useLive } from '../live/useLive.ts';

export type Departure = 'moved' | 'unlinked';

/** How this device came to be without the user's mail, if it is. */
export function useDeparture({ id, moved }: Identity): Departure | undefined {
  const wasLinked = useLive(
    `${id} ${moved}`,
    async (server) => (moved === undefined ? undefined : new Devices(server).wasLinked(id)),
    () => false,
  );
  if (moved === undefined || wasLinked === undefined) return undefined;
  return wasLinked ? 'unlinked' : 'moved';
}
