import { Pages } from '../../../server/app/Pages.ts';
import type { ThreadedEntry } from '../../../server/app/vocabulary.ts';
import { useLive } from '../live/useLive.ts';
import { useChat } from './ChatContext.ts';

/** These messages as they are now, whether or not their pages are loaded. */
export function useReread(entries: readonly ThreadedEntry[]): ThreadedEntry[] {
  const { view } = useChat().conversation;
  const read = useLive(
    entries.map(({ order }) => order).join(),
    async (server) => {
      const pages = new Pages(server, view);
      return new Map(
        await Promise.all(
          entries.map(async (entry) => [entry.order, await pages.reread(entry, 'page')] as const),
        ),
      );
    },
    (change) => change.entries.length > 0,
  );
  return entries.flatMap((entry) => {
    const now = read?.get(entry.order) ?? entry;
    return 'order' in now ? now : [];
  });
}
