import { useEffect, useRef, useState } from 'react';
import { messageOf } from '../../../error.ts';
import { Devices } from '../../../server/app/Devices.ts';
import { Relays } from '../../../server/app/Relays.ts';
import { requestPersistence } from '../../kit/browser/requestPersistence.ts';
import { useServer } from '../live/useServer.ts';
import { switchUser } from '../people/currentUser.ts';

export interface Waiting {
  link: string;
  code: string;
  expires: number;
}

export interface LinkRequesting {
  defaultName: string;
  /** What to show, while the other device is waited for. */
  waiting: Waiting | undefined;
  /** Why the last request came to nothing. */
  ended: string | undefined;
  /** Throws if no request can be made. */
  start: (name: string, url: string, token: string) => Promise<void>;
  withdraw: () => void;
}

/** The new device's side of linking. The user who comes over becomes the current one. */
export function useLinkRequest(onLinked: () => void): LinkRequesting {
  const server = useServer();
  const devices = new Devices(server);
  const [state, setState] = useState<{ waiting?: Waiting; ended?: string }>({});
  const current = useRef<AbortController>(undefined);
  useEffect(() => () => current.current?.abort(), []);

  function withdraw(): void {
    current.current?.abort();
    setState({});
  }

  async function start(name: string, typed: string, token: string): Promise<void> {
    withdraw();
    const url = new Relays(server).cleanUrl(typed);
    if (!url) throw new Error('Enter the address of your relay. It is in Settings on your other device.');
    const { signal } = (current.current = new AbortController());
    const relay = { url, token: token.trim() || undefined };
    const { hash, code, expires, user } = await devices.request(relay, name, signal);
    setState({ waiting: { link: location.origin + location.pathname + hash, code, expires } });
    user.then(
      ({ id }) => {
        requestPersistence();
        switchUser(id);
        if (!signal.aborted) onLinked();
      },
      (error: unknown) => signal.aborted || setState({ ended: messageOf(error) }),
    );
  }

  return { defaultName: devices.defaultName, waiting: state.waiting, ended: state.ended, start, withdraw };
}
