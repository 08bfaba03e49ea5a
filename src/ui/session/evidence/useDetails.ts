import { useRef } from 'react';
import { Records } from '../../../server/app/Records.ts';
import type { Entry, View } from '../../../server/app/vocabulary.ts';
import { useLive } from '../live/useLive.ts';

export interface Details {
  entry: Entry | undefined;
  /** It and, within a view of its chat, its edits and withdrawal, as far as they are disputed. */
  disputed: Entry[];
}

/** Reads the row again and checks all of it, so the verdict is of this moment. */
export function useDetails(order: number, view: View | undefined): Details | undefined {
  const disputedIn = useRef<string>(undefined);
  return useLive(
    String(order),
    async (server) => {
      const records = new Records(server);
      const entry = await records.check(order);
      const changes = view && entry?.verified ? await records.amendments(view, entry.verified.id) : [];
      const disputed = [entry ?? [], changes].flat().filter(({ verified }) => verified?.dispute);
      disputedIn.current = disputed[0]?.row?.chat;
      return { entry, disputed };
    },
    // A key record begins a dispute, and a statement in its chat can end one. A body may come late.
    ({ users, chats, entries }) =>
      users || entries.includes(order) || chats.some((chat) => chat === disputedIn.current),
  );
}
