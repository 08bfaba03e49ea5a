import type { Party } from '../../../messages/statement.ts';
import { Choices } from '../../../server/app/Choices.ts';
import { useServer } from '../live/useServer.ts';

export function useChoices(me: Party): Choices {
  return new Choices(useServer(), me.id);
}
