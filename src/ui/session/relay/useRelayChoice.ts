import { Relays } from '../../../server/app/Relays.ts';
import { useServer } from '../live/useServer.ts';
import { renewPush } from './pushConsent.ts';

export interface RelayChoice {
  /** Throws if the address is not a relay's. `onClean` gets it as it will be stored. */
  choose: (url: string, token: string, onClean: (url: string) => void) => Promise<void>;
  /** Takes the user back from the device that they moved to. */
  moveHere: () => Promise<void>;
}

export function useRelayChoice(user: string): RelayChoice {
  const relays = new Relays(useServer());
  return {
    async choose(typed, token, onClean) {
      const url = relays.cleanUrl(typed);
      onClean(url);
      await relays.choose(user, { url, token: token.trim() || undefined });
      await renewPush();
    },
    moveHere: () => relays.moveHere(user),
  };
}
