import { createQueue } from '../../storage/queue.ts';

/** Drafts are read and written in turn, so a chat that is reopened at once finds what was just left in it. */
export const draftQueue = createQueue();
