import { useState, type ReactNode } from 'react';
import { CORE } from '../../server/Core.ts';
import type { Server } from '../../server/Server.ts';
import { Lock, LockContext } from '../lock/Lock.ts';
import { UpdateBanner } from '../offline/UpdateBanner.tsx';
import { Updates } from '../offline/Updates.ts';
import { useCurrentUser } from '../users/currentUser.ts';
import { UsersContext, useLiveUsers } from '../users/users.ts';
import { Welcome } from '../welcome/Welcome.tsx';
import { CoreContext, useCore } from './core.ts';
import { ErrorBoundary } from './ErrorBoundary.tsx';
import { useModel } from './Model.ts';
import { useRoute } from './route.ts';
import { InvitePage, LockScreen, RestoreDialog, VerifyPage } from './screens.ts';
import { Shell } from './Shell.tsx';
import { useDataLoss } from './useDataLoss.ts';

export function App({ server }: { server: Server }): ReactNode {
  const [updates, { ready, leaving, problem }] = useModel(() => new Updates());
  if (leaving) return null;
  return (
    <ErrorBoundary>
      <CoreContext value={server[CORE]}>
        <Gate />
      </CoreContext>
      {ready && <UpdateBanner problem={problem} onUpdate={() => void updates.apply()} />}
    </ErrorBoundary>
  );
}

function Gate(): ReactNode {
  const core = useCore();
  const [lock, { enabled, locked }] = useModel(() => new Lock(core));
  const users = useLiveUsers();
  const me = useCurrentUser(users?.local);
  const lost = useDataLoss(users && me !== undefined);
  const { view } = useRoute();
  // Kept here because the first screen gives way to the app while the dialog is still open.
  const [restoring, setRestoring] = useState(false);
  if (!users || locked === undefined) return null;

  let screen = locked ? (
    <LockScreen />
  ) : me ? (
    <Shell me={me} />
  ) : (
    <Welcome lost={lost} onRestore={() => setRestoring(true)} />
  );
  if (view === 'invite' && !locked) screen = <InvitePage me={me} />;
  if (view === 'verify' && (locked || !me)) {
    screen = (
      <main className="shell standalone">
        <h1 className="visually-hidden">Countersign</h1>
        <VerifyPage me={undefined} />
      </main>
    );
  }
  return (
    <LockContext value={{ lock, enabled }}>
      <UsersContext value={users}>
        {screen}
        {restoring && <RestoreDialog onClose={() => setRestoring(false)} />}
      </UsersContext>
    </LockContext>
  );
}
