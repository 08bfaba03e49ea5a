import { createQueue } from '../../../queue.ts';

/** Drafts are read and written in turn, so a chat that is reopened at once finds what was just left in it. */
export const draftQueue = createQueue();

const underWay = new Set<Promise<unknown>>();

/** Marks work that will still save or send a draft. */
export function tracked<T>(work: Promise<T>): Promise<T> {
  const settled: Promise<unknown> = Promise.allSettled([work]).then(() => underWay.delete(settled));
  underWay.add(settled);
  return work;
}

/** Resolves once nothing that was typed or recorded is still on its way to the store. */
export async function draftsSettled(): Promise<void> {
  do {
    // A turn of the event loop lets components that are being removed hand in their last work.
    await new Promise((resolve) => setTimeout(resolve));
    await Promise.all([...underWay, draftQueue(() => Promise.resolve())]);
  } while (underWay.size > 0);
}
