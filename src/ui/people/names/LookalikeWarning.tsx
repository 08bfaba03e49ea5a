import type { ReactNode } from 'react';
import { Notice } from '../../kit/controls/Notice.tsx';
import { useUsers } from '../../session/people/users.ts';
import { Fingerprint } from './Fingerprint.tsx';

/** Nothing, unless another user's name could be taken for this one. */
export function LookalikeWarning({ user }: { user: { name: string; id?: string } }): ReactNode {
  const others = useUsers().lookalikes(user);
  if (others.length === 0) return null;
  const shown = user.id ? [{ name: user.name, id: user.id }, ...others] : others;
  return (
    <Notice tone="caution" role="status">
      <p>This name looks like another user’s. Tell them apart by their fingerprints.</p>
      <ul>
        {shown.map(({ id, name }) => (
          <li key={id}>
            <bdi>{name}</bdi> <Fingerprint value={id} short />
            {id === user.id && ' (this one)'}
          </li>
        ))}
      </ul>
    </Notice>
  );
}
