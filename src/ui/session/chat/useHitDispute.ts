import type { View } from '../../../core/reading/groups.ts';
import type { Hit } from '../../../core/reading/SearchIndex.ts';
import { findMessage } from '../../../core/reading/timeline.ts';
import { useLive } from '../live/useLive.ts';
import { useUsers } from '../people/users.ts';
import { isDisputed } from './disputedPart.ts';

/** Whether a hit's message is disputed now. Only a signer who has changed keys costs a read. */
export function useHitDispute({ version }: Hit, view: View): boolean {
  const signer = useUsers().all.find(({ id }) => id === version.statement.from.id);
  const records = signer?.keyring?.allSigned.length ?? 0;
  return !!useLive(
    `${version.id} ${records}`,
    async (core) => {
      const entry = records > 0 && (await findMessage(core, view, version.id));
      return entry && isDisputed(entry);
    },
    ({ chats }) => chats?.includes(view.chat),
  );
}
