import type { ReactNode } from 'react';
import { visible } from '../../messages/visible.ts';
import type { Identity } from '../../server/app/vocabulary.ts';
import { Button } from '../kit/controls/Button.tsx';
import { Fact, Facts } from '../kit/controls/Facts.tsx';
import { Notice, Problem } from '../kit/controls/Notice.tsx';
import { Section } from '../kit/controls/Section.tsx';
import { useAction } from '../kit/controls/useAction.ts';
import { Fingerprint } from '../people/names/Fingerprint.tsx';
import { useCertificates } from '../session/evidence/useCertificates.ts';
import { useRelayWitness } from '../session/evidence/useRelayWitness.ts';

export function WitnessSettings({ me, certificate }: { me: Identity; certificate?: string }): ReactNode {
  const certificates = useCertificates(me);
  const witness = useRelayWitness(me, certificate);
  const action = useAction();
  return (
    <Section title="Witness">
      <p className="soft">
        Your relay has a witness, which vouches that a message existed by a certain time. It sees none of the
        words.{!witness && ' It has not said who it is yet.'}
      </p>
      {witness && (
        <Facts>
          <Fact term="Name">
            <bdi>{visible(witness.certificate.name.slice(0, 200))}</bdi>
          </Fact>
          <Fact term="Fingerprint">
            <Fingerprint value={witness.certificate.fingerprint} />
          </Fact>
        </Facts>
      )}
      <div className="stack" role="status">
        {witness?.state === 'trusted' && (
          <Notice tone="good">You trust this witness. To stop, remove it under Certificates.</Notice>
        )}
        {witness?.state === 'unfit' && <Notice tone="caution">{witness.reason}</Notice>}
        {witness?.state === 'unconfirmed' && (
          <p className="soft">
            Its times count only once you trust it. Compare the fingerprint with its operator first. Do not
            trust a witness that is run by the other side of a deal.
          </p>
        )}
      </div>
      {witness?.state === 'unconfirmed' && (
        <div className="actions">
          <Button onClick={() => action.run(() => certificates.trustWitness(witness.certificate))}>
            Trust this witness
          </Button>
        </div>
      )}
      <Problem>{action.problem}</Problem>
    </Section>
  );
}
