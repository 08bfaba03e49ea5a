import type { Spoken } from '../../../rules/history.ts';
import { Messages } from '../../../server/app/Messages.ts';
import type { Absence } from '../../../server/app/vocabulary.ts';
import { useLive } from '../live/useLive.ts';
import { useServer } from '../live/useServer.ts';
import { useChat } from './ChatContext.ts';

export interface Versions {
  /** None if the message no longer passes its check. */
  versions: (Spoken & { absence: Absence | undefined })[];
  withdrawal: Spoken | undefined;
}

/** Read from the store, because the bubble that was clicked may be behind it, and still hold words that were erased. */
export function useVersions(id: string): Versions | undefined {
  const messages = new Messages(useServer(), useChat().conversation.view);
  return useLive(
    id,
    async () => {
      const { versions = [], withdrawal } = (await messages.find(id))?.thread ?? {};
      const read = versions.map(async (each) => ({ ...each, absence: await messages.absenceOf(each) }));
      return { versions: await Promise.all(read), withdrawal };
    },
    ({ entries, users }) => users || entries.length > 0,
  );
}
