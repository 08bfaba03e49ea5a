import { useEffect } from 'react';
import { Trust } from '../../../server/app/Trust.ts';
import type { Identity, WitnessStanding } from '../../../server/app/vocabulary.ts';
import { Witnesses } from '../../../server/app/Witnesses.ts';
import { useLive } from '../live/useLive.ts';
import { useServer } from '../live/useServer.ts';
import { useStatus } from '../relay/relay.ts';
import { useCertificates } from './useCertificates.ts';

/** Who the witness of a user's relay is, from the certificate in its last token. It is asked anew while this is shown. */
export function useRelayWitness(me: Identity, certificate: string | undefined): WitnessStanding | undefined {
  const server = useServer();
  const certificates = useCertificates(me);
  const trust = new Trust(server, me);
  const connected = useStatus(me.id)?.state === 'connected';
  useEffect(() => {
    if (connected) new Witnesses(server, me.id).identify().catch(() => undefined);
  }, [server, me.id, connected]);
  return useLive(
    `${me.id}/${certificate ?? ''}`,
    async () => (certificate === undefined ? undefined : certificates.witness(certificate)),
    (change) => trust.changedBy(change),
  );
}
