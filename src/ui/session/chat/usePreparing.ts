import { useEffect, useEffectEvent } from 'react';
import type { Route } from '../../../server/app/vocabulary.ts';
import { chatOn } from '../live/chatOn.ts';
import { useServer } from '../live/useServer.ts';

const SIGNS_OF_USE = ['keydown', 'pointerdown', 'input', 'drop'];

/** Reading needs no code that signs. That is fetched at the first key or touch, well before anything is sent. */
export function usePreparing(route: Route): void {
  const server = useServer();
  const prepare = useEffectEvent(() => chatOn(server, route).prepare());
  useEffect(() => {
    const listener = (): void => prepare();
    for (const type of SIGNS_OF_USE) addEventListener(type, listener, { once: true, capture: true });
    return () => SIGNS_OF_USE.forEach((type) => removeEventListener(type, listener, true));
  }, []);
}
