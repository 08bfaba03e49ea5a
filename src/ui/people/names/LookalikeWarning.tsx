import type { ReactNode } from 'react';
import { Notice } from '../../kit/controls/Notice.tsx';
import { calledBy } from '../../session/people/calledBy.ts';
import { borrowedFrom, type Named } from '../../session/people/namesakes.ts';
import { useUsers } from '../../session/people/users.ts';
import { Fingerprint } from './Fingerprint.tsx';
import { useViewer } from './useViewer.ts';

/** Nothing, unless this is a newcomer whose name could be taken for another user's. */
export function LookalikeWarning({ user }: { user: Named }): ReactNode {
  const me = useViewer();
  const others = borrowedFrom(me, useUsers(), user);
  if (others.length === 0) return null;
  const shown = user.id ? [{ name: user.name, id: user.id }, ...others] : others;
  return (
    <Notice tone="caution" role="status">
      <p>
        This name looks like another user’s.
        {user.id && ' They have different keys, so confirm who this is before you rely on it.'}
      </p>
      <ul>
        {shown.map((each) => (
          <li key={each.id}>
            <bdi>{calledBy(me, each)}</bdi> <Fingerprint value={each.id} short />
            {each.id === user.id && ' (this one)'}
          </li>
        ))}
      </ul>
    </Notice>
  );
}
