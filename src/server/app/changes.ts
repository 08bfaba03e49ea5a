import { CORE } from '../../core/stored/Core.ts';
import type { Server } from '../Server.ts';

/** @internal What one commit changed. */
export interface Change {
  /** Someone's keys or choices, or who there is. */
  users: boolean;
  media: boolean;
  refusals: boolean;
  /** The `order` of each entry that was added or rewritten. */
  entries: readonly number[];
  chats: readonly string[];
  /** Only the facet that keeps one of these can read its ids, and answers for them in its `changedBy`. */
  drafts: readonly string[];
  deliveries: readonly string[];
  inbox: readonly string[];
  settings: readonly string[];
}

/** @internal Hears of each commit, from any tab or worker. Returns the way to stop listening. */
export function watchChanges(server: Server, listener: (change: Change) => void): () => void {
  return server[CORE].store.subscribe(
    ({
      users,
      media,
      refusals,
      entries = [],
      chats = [],
      drafts = [],
      deliveries = [],
      inbox = [],
      settings = [],
    }) =>
      listener({
        users: !!users,
        media: !!media,
        refusals: !!refusals,
        entries: entries.map(Number),
        chats: chats.map(String),
        drafts: drafts.map(String),
        deliveries: deliveries.map(String),
        inbox: inbox.map(String),
        settings: settings.map(String),
      }),
  );
}
