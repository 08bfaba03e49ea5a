import type { ReactNode } from 'react';
import { CORE } from '../../server/Core.ts';
import type { Server } from '../../server/Server.ts';
import { useCurrentUser } from '../users/currentUser.ts';
import { UsersContext, useLiveUsers } from '../users/users.ts';
import { Welcome } from '../welcome/Welcome.tsx';
import { CoreContext } from './core.ts';
import { ErrorBoundary } from './ErrorBoundary.tsx';
import { Shell } from './Shell.tsx';
import { useDataLoss } from './useDataLoss.ts';

export function App({ server }: { server: Server }): ReactNode {
  return (
    <ErrorBoundary>
      <CoreContext value={server[CORE]}>
        <Screen />
      </CoreContext>
    </ErrorBoundary>
  );
}

function Screen(): ReactNode {
  const users = useLiveUsers();
  const me = useCurrentUser(users?.all);
  const lost = useDataLoss(users && me !== undefined);
  if (!users) return null;
  return <UsersContext value={users}>{me ? <Shell me={me} /> : <Welcome lost={lost} />}</UsersContext>;
}
