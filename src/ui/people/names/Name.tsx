import type { ReactNode } from 'react';
import type { Party } from '../../../messages/statement.ts';
import { calledBy } from '../../session/people/calledBy.ts';
import { needsMark } from '../../session/people/namesakes.ts';
import { useUsers } from '../../session/people/users.ts';
import { useViewer } from './useViewer.ts';

interface Props {
  user: Party;
  /** `own` is the name that they sign with. `both` adds it to a nickname, for where it matters what is signed. */
  show?: 'called' | 'own' | 'both';
}

/** What the user calls someone, with the start of their id where two names need telling apart. */
export function Name({ user, show = 'called' }: Props): ReactNode {
  const viewer = useViewer();
  const me = viewer && show === 'own' ? { ...viewer, nicknames: undefined } : viewer;
  const name = calledBy(me, user);
  const marked = needsMark(me, useUsers(), user);
  return (
    <>
      <bdi>{name}</bdi>
      {marked && <code className="name-mark"> {user.id.slice(0, 8)}</code>}
      {show === 'both' && name !== user.name && (
        <span className="name-mark">
          {' '}
          (signs as <bdi>{user.name}</bdi>)
        </span>
      )}
    </>
  );
}
