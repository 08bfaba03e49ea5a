import type { ReactNode } from 'react';
import { contradicts } from '../../../messages/stamp.ts';
import { visible } from '../../../messages/visible.ts';
import { counts, retirementOf } from '../../../rules/dating.ts';
import type { Identity, Verified, Witnessed } from '../../../server/app/vocabulary.ts';
import { Fact } from '../../kit/controls/Facts.tsx';
import { Notice } from '../../kit/controls/Notice.tsx';
import { fullTime } from '../../kit/format/time.ts';
import { useWitnessed } from '../../session/evidence/useWitnessed.ts';
import { useUsers } from '../../session/people/users.ts';
import { useWitnessOffer } from '../../session/relay/useWitnessOffer.ts';

interface Props {
  verified: Verified;
  edited: boolean;
}

/** Nothing where there is no token and no witness to give one. */
export function WitnessFact({ me, verified, edited }: Props & { me: Identity }): ReactNode {
  const dated = useWitnessed(me, verified);
  const offer = useWitnessOffer(me.id);
  if (!dated || !(dated.witnessed ?? dated.problem ?? offer)) return null;
  return (
    <Fact term="Witness">
      {dated.witnessed ? (
        <Testimony witnessed={dated.witnessed} verified={verified} edited={edited} />
      ) : (
        <span className="soft">{dated.problem ?? 'Not witnessed yet'}</span>
      )}
    </Fact>
  );
}

function Testimony({ witnessed, verified, edited }: Props & { witnessed: Witnessed }): ReactNode {
  const { from, key, time: claimed } = verified.statement;
  const { witness, time } = witnessed;
  const keyring = useUsers().all.find(({ id }) => id === from.id)?.keyring;
  const retired = keyring && retirementOf(keyring, key);
  const trusted = counts(witnessed);
  return (
    <div className="stack tight">
      <p>
        Witnessed by <bdi>{visible(witness.name.slice(0, 200))}</bdi> no later than {fullTime(time)}
      </p>
      {!trusted && (
        <p className="soft">
          {witnessed.obstacle
            ? `Its time does not count. ${witnessed.obstacle}`
            : 'You have not confirmed this witness, so its time does not count.'}
        </p>
      )}
      {trusted && retired && Date.parse(time) < Date.parse(retired) && (
        <p className="soft">
          That is before its key was retired on {fullTime(retired)}, a date that is the signer’s own claim.
        </p>
      )}
      {edited && <p className="soft">This time is for the first version, not for its edits.</p>}
      {trusted && contradicts(claimed, time) && (
        <Notice tone="caution">
          The sender’s time cannot be right, unless the witness’s clock was wrong.
        </Notice>
      )}
    </div>
  );
}
