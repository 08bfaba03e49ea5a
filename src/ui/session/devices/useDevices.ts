import { MAX_DEVICES } from '../../../messages/limits.ts';
import { Devices } from '../../../server/app/Devices.ts';
import type { DeviceFacts } from '../../../server/app/vocabulary.ts';
import { useLive } from '../live/useLive.ts';
import { useServer } from '../live/useServer.ts';

export interface OwnDevices {
  /** Oldest first. Absent until it has been read. */
  list: DeviceFacts[] | undefined;
  /** Whether there is no room for another. */
  full: boolean;
  noteTold: (device: string) => Promise<void>;
  unlink: (device: string, how: { lost: boolean }) => Promise<void>;
}

export function useDevices(user: string): OwnDevices {
  const devices = new Devices(useServer());
  const loaded = useLive(
    user,
    async () => ({ user, list: await devices.list(user) }),
    (change) => devices.listChangedBy(change, user),
  );
  const list = loaded?.user === user ? loaded.list : undefined;
  return {
    list,
    full: !!list && list.length >= MAX_DEVICES,
    noteTold: (device) => devices.noteTold(user, device),
    unlink: (device, how) => devices.unlink(user, device, how),
  };
}
