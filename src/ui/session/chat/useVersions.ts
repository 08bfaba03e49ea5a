import { findMessage } from '../../../core/reading/timeline.ts';
import type { Spoken } from '../../../rules/history.ts';
import { useLive } from '../live/useLive.ts';
import { versionNeverCame } from './absence.ts';
import { useChat } from './ChatContext.ts';

export interface Versions {
  /** None if the message no longer passes its check. */
  versions: (Spoken & { lacking: boolean })[];
  withdrawal: Spoken | undefined;
}

/** Read from the store, because the bubble that was clicked may be behind it, and still hold words that were erased. */
export function useVersions(id: string): Versions | undefined {
  const { view } = useChat().conversation;
  return useLive(
    id,
    async (core) => {
      const { versions = [], withdrawal } = (await findMessage(core, view, id))?.thread ?? {};
      const read = versions.map(async (each) => ({ ...each, lacking: await versionNeverCame(core, each) }));
      return { versions: await Promise.all(read), withdrawal };
    },
    ({ entries, users }) => entries ?? users,
  );
}
