import { Devices } from '../../../server/app/Devices.ts';
import { useLive } from '../live/useLive.ts';
import { useServer } from '../live/useServer.ts';

/** On a newly linked device: the share of the history that has come, from 0 to 1. Nothing once all has. */
export function useArrival(user: string): number | undefined {
  const devices = new Devices(useServer());
  const loaded = useLive(
    user,
    async () => ({ user, arrival: await devices.arrival(user) }),
    (change, last) => devices.arrivalChangedBy(change, user) || (!!last?.arrival && change.chats.length > 0),
  );
  const arrival = loaded?.user === user ? loaded.arrival : undefined;
  return arrival && arrival.done / Math.max(1, arrival.total);
}
