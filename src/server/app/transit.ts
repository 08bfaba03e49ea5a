import type { Entry } from '../../core/reading/inspection.ts';
import type { Gap } from '../../core/reading/timeline.ts';
import type { Core } from '../../core/stored/Core.ts';
import { findEntry, isBodiless } from '../../core/stored/entries.ts';
import type { ForwardCheck } from '../../rules/forward/Forwarded.ts';
import type { Thread } from '../../rules/thread.ts';

/** @internal A thread, with what the rows of its statements say about their way here or away. */
export interface TransitThread extends Thread {
  /** The ids of its versions and answers whose bodies are still on their way. */
  coming?: readonly string[];
  /** The position of its newest edit, which is sent in its own turn. */
  editPosition?: number | undefined;
}

/** @internal It has a thread if it is verified, and `forward` if it says that it is one. */
export type ThreadedEntry = Entry & { thread?: TransitThread; forward?: ForwardCheck | undefined };

/** @internal */
export type TimelineItem = ThreadedEntry | Gap;

/** @internal Reads nothing more for a message that is whole and was never edited. */
export async function withTransit<Item extends TimelineItem>(core: Core, item: Item): Promise<Item> {
  const thread = 'thread' in item && item.thread;
  if (!thread) return item;
  const absent = [...thread.versions, ...thread.answers.flatMap(({ first }) => first)].filter(
    ({ content }) => content.kind === 'absent',
  );
  const rows = await Promise.all(absent.map(({ id }) => findEntry(core.store, id)));
  // One that has come since the thread was read counts too, so that the thread is read again.
  const coming = rows.flatMap((row) => (row && (row.coming || !isBodiless(row)) ? row.id : []));
  const edit = thread.versions.length > 1 ? await findEntry(core.store, thread.latest.id) : undefined;
  return { ...item, thread: { ...thread, coming, editPosition: edit?.position } };
}
