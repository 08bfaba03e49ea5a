import type { Party, Recipient } from '../../../messages/statement.ts';
import type { GroupChange } from '../../../server/app/vocabulary.ts';
import { User } from '../../../server/User.ts';
import { useServer } from '../live/useServer.ts';

export interface Groups {
  /** Gives the group's id. */
  create: (name: string, members: readonly Party[]) => Promise<string>;
  change: (group: Recipient, change: GroupChange) => Promise<void>;
}

export function useGroups(me: Party): Groups {
  const user = User.of(useServer(), me);
  return {
    create: async (name, members) =>
      (
        await user.createGroup(
          name,
          members.map(({ id }) => id),
        )
      ).id,
    change: (group, change) => user.chatWith(group).change(change),
  };
}
