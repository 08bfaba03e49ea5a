import { createContext, useContext, useMemo, useState } from 'react';
import { alikeAmong, plainSkeleton } from '../../../messages/shapes.ts';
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
  const [table, setTable] = useState<typeof import('../../../messages/lookalikes.ts')>();

  return useMemo(() => {
    /** Most names need no table, so it is fetched only once one does. Until then such a name matches only itself. */
    function skeleton(text: string): string {
      const plain = plainSkeleton(text);
      if (plain === undefined) void import('../../../messages/lookalikes.ts').then(setTable);
      return plain ?? text;
    }
    return (
      all && {
        all,
        local: all.filter(({ local }) => local),
        lookalikes: table?.lookalikesAmong(all) ?? alikeAmong(all, skeleton),
      }
    );
  }, [all, table]);
}
