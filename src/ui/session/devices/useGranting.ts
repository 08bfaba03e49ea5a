import { useEffect, useRef } from 'react';
import { Devices } from '../../../server/app/Devices.ts';
import type { RelayAddress } from '../../../server/app/vocabulary.ts';
import { useServer } from '../live/useServer.ts';

export interface Granting {
  /** Finds the new device's link in a text, or throws. */
  findIn: (text: string) => string;
  /** Resolves once the new device is listed. */
  grant: (user: string, relay: RelayAddress, link: string, code: string) => Promise<void>;
}

/** The side of linking that has the user. Leaving stops whatever has not yet been sent. */
export function useGranting(): Granting {
  const devices = new Devices(useServer());
  const current = useRef<AbortController>(undefined);
  useEffect(() => () => current.current?.abort(), []);
  return {
    findIn: (text) => devices.findIn(text),
    grant(user, relay, link, code) {
      current.current = new AbortController();
      return devices.grant(user, relay, link, code, current.current.signal);
    },
  };
}
