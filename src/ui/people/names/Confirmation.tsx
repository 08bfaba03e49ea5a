import { UserRoundCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Identity } from '../../../server/app/vocabulary.ts';
import { useUsers } from '../../session/people/users.ts';
import { verification } from '../../session/people/verification.ts';
import './names.css';

const WORDS = { verified: 'Confirmed', none: 'Not confirmed', changed: 'Not confirmed: new key' };

/** Whether the user has made sure who this is. */
export function Confirmation({ me, user }: { me: Identity; user: string }): ReactNode {
  const contact = useUsers().all.find(({ id }) => id === user);
  const state = contact ? verification(me, contact) : 'none';
  return (
    <span className="confirmation" data-state={state}>
      {state === 'verified' && <UserRoundCheck aria-hidden />}
      {WORDS[state]}
    </span>
  );
}
