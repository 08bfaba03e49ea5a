import type { ReactNode } from 'react';
import { Exhibit } from '../kit/controls/Exhibit.tsx';
import { Notice } from '../kit/controls/Notice.tsx';
import { Avatar } from '../people/names/Avatar.tsx';
import { Fingerprint } from '../people/names/Fingerprint.tsx';
import { Name } from '../people/names/Name.tsx';
import { useUsers } from '../session/people/users.ts';

export function UsersPanel(): ReactNode {
  return (
    <ul className="stack">
      {useUsers().all.map((user) => (
        <li key={user.id} className="card stack tight">
          <div className="server-user">
            <Avatar id={user.id} name={user.name} />
            <div>
              <h3>
                <Name user={user} show="own" />
              </h3>
              <Fingerprint value={user.key?.fingerprint ?? user.id} />
            </div>
          </div>
          {user.key ? (
            <details className="disclosure">
              <summary>Public key: RSA-PSS, {user.key.bits} bits</summary>
              <Exhibit label="Public key" text={user.key.pem} />
            </details>
          ) : (
            <Notice tone="danger">
              {user.keyring
                ? 'This user’s key was revoked.'
                : 'The stored public key was changed: it does not have this fingerprint.'}
            </Notice>
          )}
        </li>
      ))}
    </ul>
  );
}
