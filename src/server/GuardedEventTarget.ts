import { CountersignError } from '../error.ts';

type Listener = EventListenerOrEventListenerObject;

const guards = new WeakMap<Listener, EventListener>();

/** An EventTarget that logs a listener's failure. Node's own would end the process, also for a rejected promise. */
export class GuardedEventTarget extends EventTarget {
  override addEventListener(
    type: string,
    listener: Listener | null,
    options?: AddEventListenerOptions | boolean,
  ): void {
    super.addEventListener(type, listener && guarded(listener), options);
  }

  override removeEventListener(
    type: string,
    listener: Listener | null,
    options?: EventListenerOptions | boolean,
  ): void {
    // Node removes a listener whose signal aborts through this method, and names the guard.
    super.removeEventListener(type, listener && (guards.get(listener) ?? listener), options);
  }
}

/** Always the same for one listener, so that adding it twice still adds it once. */
function guarded(listener: Listener): EventListener {
  if (Object(listener) !== listener)
    throw new CountersignError('invalid-argument', '`listener` must be a function.');
  const guard =
    guards.get(listener) ??
    function (this: unknown, event: Event) {
      new Promise((resolve) =>
        resolve('handleEvent' in listener ? listener.handleEvent(event) : listener.call(this, event)),
      ).catch((error: unknown) => console.error(`A listener for ${event.type} failed:`, error));
    };
  guards.set(listener, guard);
  return guard;
}
