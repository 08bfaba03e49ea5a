import { Preference } from '../../kit/browser/preferences.ts';

const CHECK_MS = 5000;
const EVENTS = ['pointerdown', 'pointermove', 'keydown', 'wheel'];

/** Minutes, where 0 is never. */
export const idleMinutes = new Preference('idle-minutes');
export const DEFAULT_IDLE_MINUTES = '15';

/** Shared, so that a tab in the background does not lock the one being worked in. */
const lastActivity = new Preference('last-activity');
let noted = 0;

/** Recording and long jobs count as activity too. */
export function noteActivity(): void {
  if (Math.abs(Date.now() - noted) < CHECK_MS) return;
  noted = Date.now();
  lastActivity.set(String(noted));
}

/** Returns the way to stop watching. */
export function watchIdle(onIdle: () => void): () => void {
  const isIdle = (): boolean => {
    const limit = Number(idleMinutes.get() ?? DEFAULT_IDLE_MINUTES) * 60_000;
    return limit > 0 && Date.now() - Math.max(noted, Number(lastActivity.get() ?? 0)) > limit;
  };
  // Timers stop while a computer sleeps, so the first movement afterwards must not count as staying active.
  const onInput = (): void => (isIdle() ? onIdle() : noteActivity());
  noteActivity();
  const timer = setInterval(() => isIdle() && onIdle(), CHECK_MS);
  for (const event of EVENTS) addEventListener(event, onInput, { capture: true, passive: true });
  return () => {
    clearInterval(timer);
    for (const event of EVENTS) removeEventListener(event, onInput, { capture: true });
  };
}
