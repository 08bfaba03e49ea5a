import { Devices } from '../../../server/app/Devices.ts';
import { useServer } from '../live/useServer.ts';

/** Tells whether something of that time is older than this device's link, and so was handed over with the history. */
export function useIsHistory(user: string): (time: string) => Promise<boolean> {
  const devices = new Devices(useServer());
  return async (time) => {
    if (!(await devices.wasLinked(user))) return false;
    const [, ...later] = await devices.list(user);
    return later.some(({ current, linked = 0 }) => current && Date.parse(time) < linked);
  };
}
