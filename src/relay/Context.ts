import type { Entrance } from './limits/Entrance.ts';
import type { Limits } from './limits/Limits.ts';
import type { Mailboxes } from './Mailboxes.ts';
import type { Observer } from './Observer.ts';

/** What all of a relay's connections share. */
export interface Context {
  mailboxes: Mailboxes;
  limits: Limits;
  entrance: Entrance;
  observer: Observer;
  /** The origins under which this relay is reached. A request's own `Host` would be whatever a go-between chose. */
  origins: readonly string[];
  token: string | undefined;
}
