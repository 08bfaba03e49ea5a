import { useEffect, useState, type ReactNode } from 'react';
import { onDemand } from '../kit/controls/onDemand.tsx';
import { useModel } from '../session/live/Model.ts';
import { useCurrentUser } from '../session/people/currentUser.ts';
import { NO_USERS, useLiveUsers, UsersContext } from '../session/people/users.ts';
import { LockContext, useLiveLock } from '../session/settings/Lock.ts';
import { useRoute } from '../session/tab/route.ts';
import { hadData, useDataLoss } from '../session/tab/useDataLoss.ts';
import { Welcome } from '../welcome/Welcome.tsx';
import { ErrorBoundary } from './ErrorBoundary.tsx';
import { UpdateBanner } from './offline/UpdateBanner.tsx';
import { Updates } from './offline/Updates.ts';
import { InvitePage, LockScreen, RestoreDialog, StrayLinkPage, VerifyPage } from './gateScreens.ts';

const Shell = onDemand(async () => (await import('./Shell.tsx')).Shell);

// Whoever has been here before gets it while the database opens.
if (hadData.get()) Shell.preload();

export function App(): ReactNode {
  const [updates, { ready, leaving, problem }] = useModel(() => new Updates());
  if (leaving) return null;
  return (
    <ErrorBoundary>
      <Gate />
      {ready && <UpdateBanner problem={problem} onUpdate={() => void updates.apply()} />}
    </ErrorBoundary>
  );
}

function Gate(): ReactNode {
  const [lock, { enabled, locked }] = useLiveLock();
  const users = useLiveUsers();
  const me = useCurrentUser(users?.local);
  const lost = useDataLoss(users && me !== undefined);
  const { view } = useRoute();
  // Kept here because the first screen gives way to the app while the dialog is still open.
  const [restoring, setRestoring] = useState(false);
  const ready = !!users && locked !== undefined;
  useEffect(() => {
    // While the name is being typed, and not while the first screen is being drawn.
    const timer = setTimeout(Shell.preload, 500);
    return () => clearTimeout(timer);
  }, []);
  // A first visit has nothing to wait for.
  if (!ready && (hadData.get() || view !== 'home')) return null;

  let screen = locked ? (
    <LockScreen />
  ) : me && ready ? (
    <Shell me={me} />
  ) : (
    <Welcome lost={lost} onRestore={() => setRestoring(true)} />
  );
  if (view === 'invite' && !locked) screen = <InvitePage me={me} />;
  if (view === 'link' && !locked && !me) screen = <StrayLinkPage />;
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
      <UsersContext value={users ?? NO_USERS}>
        {screen}
        {restoring && <RestoreDialog onClose={() => setRestoring(false)} />}
      </UsersContext>
    </LockContext>
  );
}
