import { createContext, useContext, useEffect, useMemo, useState } from 'react';
import { People } from '../../../server/app/People.ts';
import type { Identity } from '../../../server/app/vocabulary.ts';
import { useLive } from '../live/useLive.ts';

export interface Users {
  all: readonly Identity[];
  /** The users of this browser. */
  local: readonly Identity[];
  /** The users, other than the one with this id, whose name or nickname could be taken for this one. */
  lookalikes: (user: { name: string; id?: string }, nicknames?: Identity['nicknames']) => Identity[];
}

export const NO_USERS: Users = { all: [], local: [], lookalikes: () => [] };

export const UsersContext = createContext(NO_USERS);

export function useUsers(): Users {
  return useContext(UsersContext);
}

/** Those whom a user can put in a group. */
export function useContacts(user: string): Identity[] {
  const { all } = useUsers();
  const relations = all.find(({ id }) => id === user)?.contacts;
  return all.filter(({ id, local }) => id !== user && (local || relations?.[id] === 'accepted'));
}

export function useLiveUsers(): Users | undefined {
  const all = useLive(
    'users',
    (server) => new People(server).all(),
    ({ users }) => users,
  );
  const [module, setModule] = useState<typeof import('../../../messages/lookalikes.ts')>();
  const needed = all !== undefined && all.length > 0;

  useEffect(() => {
    // Unicode's table of confusable characters is large, so it follows the first screen.
    if (needed) void import('../../../messages/lookalikes.ts').then(setModule);
  }, [needed]);

  return useMemo(
    () =>
      all && {
        all,
        local: all.filter(({ local }) => local),
        lookalikes: module?.lookalikesAmong(all) ?? (() => []),
      },
    [all, module],
  );
}
