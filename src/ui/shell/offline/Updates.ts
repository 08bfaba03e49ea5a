import { draftsSettled } from '../../session/drafts/draftQueue.ts';
import { unsaved } from '../../session/drafts/unsaved.ts';
import { Model } from '../../session/live/Model.ts';

const CHECK_MS = 60 * 60 * 1000;

interface State {
  /** A newer build is here. */
  ready: boolean;
  /** The app is to be taken off the screen, which makes every draft and recording save itself. */
  leaving: boolean;
  problem?: string;
}

/** Installs the service worker, and switches to a newer build only when asked. */
export class Updates extends Model<State> {
  #registration: ServiceWorkerRegistration | undefined;

  constructor() {
    super({ ready: false, leaving: false });
  }

  open(): () => void {
    if (!import.meta.env.PROD || !('serviceWorker' in navigator)) return () => undefined;
    // Without it the app still works, only not offline.
    const starting = setTimeout(() => void this.#register().catch(() => undefined), 500);
    const checking = setInterval(() => void this.#registration?.update().catch(() => undefined), CHECK_MS);
    return () => {
      clearTimeout(starting);
      clearInterval(checking);
    };
  }

  async apply(): Promise<void> {
    // Checked first because leaving would end a recording, and again because leaving saves once more.
    await draftsSettled();
    if (unsaved.size === 0) this.update({ leaving: true });
    await draftsSettled();
    if (unsaved.size > 0)
      return this.update({
        leaving: false,
        problem: 'A draft could not be saved. Send or clear it, then update.',
      });
    const waiting = this.#registration?.waiting;
    if (!waiting) return location.reload();
    waiting.addEventListener('statechange', () => location.reload());
    waiting.postMessage('take over');
  }

  async #register(): Promise<void> {
    const registration = await navigator.serviceWorker.register('service-worker.js');
    this.#registration = registration;
    const check = (): void => {
      if (registration.waiting && registration.active) this.update({ ready: true });
    };
    const watch = (): void => registration.installing?.addEventListener('statechange', check);
    registration.addEventListener('updatefound', watch);
    watch();
    check();
  }
}
