import { vi } from 'vitest';

/** Simulated time: timers and frames in one order. `Date` follows it. */
export class Timeline {
  #events = [];
  #count = 0;

  get now() {
    return Date.now();
  }

  /** A frame is on its way to or from a device. Anything else is a timer. Returns the way to cancel it. */
  at(time, run, { device, frame = false }) {
    const event = { time, turn: this.#count++, run, device, frame };
    this.#events.push(event);
    return () => (this.#events = this.#events.filter((each) => each !== event));
  }

  get hasFrames() {
    return this.#events.some(({ frame }) => frame);
  }

  /** Takes the earliest event that fits, and moves the time on to it. */
  next(fits) {
    let first;
    for (const each of this.#events) if (fits(each) && (!first || each.time < first.time)) first = each;
    if (!first) return undefined;
    this.#events.splice(this.#events.indexOf(first), 1);
    if (first.time > this.now) vi.setSystemTime(Math.ceil(first.time));
    return first;
  }

  /** Timers that fall within it run late, as they do after a computer has slept. */
  skip(ms) {
    vi.setSystemTime(this.now + ms);
  }
}
