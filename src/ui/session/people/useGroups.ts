import type { Party } from '../../../messages/statement.ts';
import { Groups } from '../../../server/app/Groups.ts';
import { useServer } from '../live/useServer.ts';

export function useGroups(me: Party): Groups {
  return new Groups(useServer(), me);
}
