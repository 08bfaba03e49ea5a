import { useSyncExternalStore } from 'react';
import { Listeners } from '../../../Listeners.ts';

const PREFIX = 'countersign.';

const listeners = new Listeners();

/** Stands in when the browser refuses Web Storage, or has no room left in it. */
const unsaved = new Map<string, string | undefined>();

/** A small setting that is no secret. One of scope `tab` is not shared with other tabs. */
export class Preference {
  readonly #key: string;
  readonly #scope: 'browser' | 'tab';

  constructor(name: string, scope: 'browser' | 'tab' = 'browser') {
    this.#key = PREFIX + name;
    this.#scope = scope;
  }

  get(): string | undefined {
    if (unsaved.has(this.#key)) return unsaved.get(this.#key);
    try {
      return this.#storage().getItem(this.#key) ?? undefined;
    } catch {
      return undefined;
    }
  }

  set(value: string | undefined): void {
    try {
      if (value === undefined) this.#storage().removeItem(this.#key);
      else this.#storage().setItem(this.#key, value);
      unsaved.delete(this.#key);
    } catch {
      unsaved.set(this.#key, value);
    }
    listeners.tell();
  }

  #storage(): Storage {
    return this.#scope === 'tab' ? sessionStorage : localStorage;
  }
}

export function usePreference(preference: Preference): string | undefined {
  return useSyncExternalStore(watchPreferences, () => preference.get());
}

/** Tells of a change to any of them, in any tab. Returns the way to stop. */
export function watchPreferences(onChange: () => void): () => void {
  const stop = listeners.add(onChange);
  addEventListener('storage', onChange);
  return () => {
    stop();
    removeEventListener('storage', onChange);
  };
}

export function clearPreferences(): void {
  for (const storage of [localStorage, sessionStorage]) {
    for (const key of Object.keys(storage)) if (key.startsWith(PREFIX)) storage.removeItem(key);
  }
}
