import { Relays } from '../../../server/app/Relays.ts';
import type { WitnessOffer } from '../../../server/app/vocabulary.ts';
import { Witnesses } from '../../../server/app/Witnesses.ts';
import type { Server } from '../../../server/Server.ts';
import { useLive } from '../live/useLive.ts';
import { useServer } from '../live/useServer.ts';
import { relayOf } from './useRelay.ts';

/** Nothing unless the user's present relay has a witness. */
export function useWitnessOffer(user: string): WitnessOffer | undefined {
  const witnesses = new Witnesses(useServer(), user);
  return useLive(
    user,
    (server) => witnessOfferTo(server, user),
    (change) => witnesses.offerChangedBy(change),
  );
}

export async function witnessOfferTo(server: Server, user: string): Promise<WitnessOffer | undefined> {
  return new Witnesses(server, user).offerAt((await relayOf(new Relays(server), user))?.url);
}
