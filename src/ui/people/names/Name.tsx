import type { ReactNode } from 'react';
import type { Party } from '../../../messages/statement.ts';
import { useUsers } from '../../session/people/users.ts';

/** A user's name, with the start of their fingerprint whenever another user's name looks the same. */
export function Name({ user }: { user: Party }): ReactNode {
  const ambiguous = useUsers().lookalikes(user).length > 0;
  return (
    <>
      <bdi>{user.name}</bdi>
      {ambiguous && <code className="name-mark"> {user.id.slice(0, 8)}</code>}
    </>
  );
}
