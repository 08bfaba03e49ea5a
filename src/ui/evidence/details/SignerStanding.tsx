import type { ReactNode } from 'react';
import type { Identity } from '../../../server/app/vocabulary.ts';
import { Confirmation } from '../../people/names/Confirmation.tsx';
import { useUsers } from '../../session/people/users.ts';
import { verification } from '../../session/people/verification.ts';

/** An impostor's signature holds as well as anyone's, so the details say what is known of the person. */
export function SignerStanding({ me, signer }: { me: Identity; signer: string }): ReactNode {
  const contact = useUsers().all.find(({ id }) => id === signer);
  return (
    <p className="soft">
      <Confirmation me={me} user={signer} />.{' '}
      {contact && verification(me, contact) === 'verified'
        ? 'You have made sure whose key this is.'
        : 'Anyone can choose any name. To make sure who this is, confirm them on their contact page.'}
    </p>
  );
}
