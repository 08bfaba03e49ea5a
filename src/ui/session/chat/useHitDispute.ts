import { Messages } from '../../../server/app/Messages.ts';
import type { Hit, View } from '../../../server/app/vocabulary.ts';
import { useLive } from '../live/useLive.ts';
import { useUsers } from '../people/users.ts';
import { isDisputed } from './disputedPart.ts';

/** Whether a hit's message is disputed now. Only a signer who has changed keys costs a read. */
export function useHitDispute({ version }: Hit, view: View): boolean {
  const signer = useUsers().all.find(({ id }) => id === version.statement.from.id);
  const records = signer?.keyring?.allSigned.length ?? 0;
  return !!useLive(
    `${version.id} ${records}`,
    async (server) => {
      const entry = records > 0 && (await new Messages(server, view).find(version.id));
      return entry && isDisputed(entry);
    },
    ({ chats }) => chats.includes(view.chat),
  );
}
