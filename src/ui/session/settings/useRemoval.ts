import { Account } from '../../../server/app/Account.ts';
import { People } from '../../../server/app/People.ts';
import type { Identity } from '../../../server/app/vocabulary.ts';
import { useServer } from '../live/useServer.ts';
import { renewPush } from '../relay/pushConsent.ts';
import { navigate } from '../tab/route.ts';
import { hadData } from '../tab/useDataLoss.ts';

/** Removes users, and leaves their pages. */
export function useRemoval(...users: Identity[]): () => Promise<void> {
  const server = useServer();
  return async () => {
    for (const user of users) await new Account(server, user).remove();
    void renewPush();
    // If that was the last user, the empty app is no sign of eviction.
    if (!(await new People(server).all()).some(({ local }) => local)) hadData.set(undefined);
    navigate({ view: 'home' }, { replace: true });
  };
}
