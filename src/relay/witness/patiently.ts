import { setTimeout as sleep } from 'node:timers/promises';
import { CountersignError, messageOf } from '../../error.ts';

const ATTEMPTS = 10;

/** In NATS, a stream that another relay has just made is listed before it has a leader to answer for it. */
export async function patiently<T>(work: () => Promise<T>): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await work();
    } catch (cause) {
      const message = `The store does not answer for the witness (${messageOf(cause)}).`;
      if (attempt === ATTEMPTS) throw new CountersignError('storage-failed', message, { cause });
      await sleep(500);
    }
  }
}
