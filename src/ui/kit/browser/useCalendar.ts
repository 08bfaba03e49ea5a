import { useSyncExternalStore } from 'react';
import { Listeners } from '../../../Listeners.ts';
import { readCalendar } from '../format/time.ts';

const listeners = new Listeners();
let calendar = readCalendar();

function look(): void {
  calendar = readCalendar();
  listeners.tell();
}

// No event tells of a new zone, and a timer set for midnight would be wrong after one, or after sleep.
setInterval(look, 10_000);
addEventListener('focus', look);

/** Changes with the day and with the time zone, when every time on the screen has to be drawn again. */
export function useCalendar(): string {
  return useSyncExternalStore(listeners.add, () => calendar);
}
