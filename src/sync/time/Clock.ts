/** All that sync knows of time and chance. */
export interface Clock {
  now: () => number;
  /** Returns the way to cancel it. */
  after: (ms: number, run: () => void) => () => void;
  /** From 0 up to 1. */
  random: () => number;
}

/** A longer timer would fire at once. Whatever is woken early looks at the time again. */
const LONGEST_MS = 2 ** 31 - 1;

export const systemClock: Clock = {
  now: () => Date.now(),
  after(ms, run) {
    const timer = setTimeout(run, Math.min(ms, LONGEST_MS));
    return () => clearTimeout(timer);
  },
  random: () => Math.random(),
};
