import { CountersignError } from '../error.ts';

type Listener = EventListenerOrEventListenerObject;

const guards = new WeakMap<Listener, EventListener>();

/**
 * A listener whose failure is logged. Node's EventTarget would end the process, also for a rejected promise. It is
 * always the same for one listener, so that it can be removed, and adding it twice adds it once.
 */
export function guarded(given: unknown): EventListener | null {
  if (given === null || given === undefined) return null;
  if (typeof given !== 'function' && typeof given !== 'object')
    throw new CountersignError('invalid-argument', '`listener` must be a function.');
  const listener = given as Listener;
  const guard =
    guards.get(listener) ??
    function (this: unknown, event: Event) {
      new Promise((resolve) =>
        resolve('handleEvent' in listener ? listener.handleEvent(event) : listener.call(this, event)),
      ).catch((error: unknown) => console.error(`A listener for ${event.type} failed:`, error));
    };
  // Node passes the guard itself to `removeEventListener` when its signal aborts.
  guards.set(listener, guard).set(guard, guard);
  return guard;
}
