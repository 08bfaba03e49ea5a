import type { Core } from '../core/stored/Core.ts';
import { CountersignError, type ErrorCode } from '../error.ts';
import type { Cards } from './Cards.ts';
import type { Chats } from './Chats.ts';
import type { Clock } from './time/Clock.ts';
import type { Turns } from './time/Turns.ts';

/** What all the parts of one user's sync share. */
export interface Post {
  core: Core;
  user: string;
  clock: Clock;
  turns: Turns;
  cards: Cards;
  chats: Chats;
}

const OF_STORAGE: readonly ErrorCode[] = ['storage-full', 'storage-failed', 'locked'];

/** Whether nothing at all can be done for now. Any other failure holds up only the work that met it. */
export function isOfStorage(error: unknown): boolean {
  return error instanceof CountersignError && OF_STORAGE.includes(error.code);
}
