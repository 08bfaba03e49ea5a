import type { Clock } from './Clock.ts';

/** The outcome, or nothing if it takes longer. The work itself goes on. */
export async function within<T>(clock: Clock, ms: number, outcome: Promise<T>): Promise<T | undefined> {
  let cancel = (): void => undefined;
  const late = new Promise<undefined>((resolve) => (cancel = clock.after(ms, () => resolve(undefined))));
  return Promise.race([outcome, late]).finally(() => cancel());
}
