import type { Entrance } from './limits/Entrance.ts';
import type { Limits } from './limits/Limits.ts';
import type { Mailboxes } from './Mailboxes.ts';
import type { Observer } from './Observer.ts';
import type { Pusher } from './push/Pusher.ts';
import type { Stamps } from './witness/Stamps.ts';
import type { Witness } from './witness/Witness.ts';

/** What all of a relay's connections share. */
export interface Context {
  mailboxes: Mailboxes;
  limits: Limits;
  entrance: Entrance;
  observer: Observer;
  /** Absent if the relay sends no pushes. */
  pusher?: Pusher;
  /** Both absent if it gives no timestamps. */
  witness?: Witness;
  stamps?: Stamps;
  /** The origins under which this relay is reached. A request's own `Host` would be whatever a go-between chose. */
  origins: readonly string[];
  token: string | undefined;
}
