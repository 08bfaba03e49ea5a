import type { Progress } from '../../core/stored/deliveries.ts';
import type { Card } from '../card.ts';
import type { Snapshot } from '../Chats.ts';
import type { Header } from '../packet.ts';
import type { Session } from '../relays/Session.ts';
import type { Bounds } from './bounds.ts';
import type { Dues } from './dues.ts';
import type { Uploads } from './Uploads.ts';

/** How a channel stands. Without bounds, the two were never in the chat together. */
export interface Situation {
  snapshot: Snapshot;
  own: Card;
  bounds?: Bounds;
  dues?: Dues;
}

/** A channel that has somewhere to deposit. */
export interface Way extends Situation {
  to: Card;
  session: Session;
  uploads: Uploads;
}

/** What one packet carries, and what has been achieved once it is stored. */
export interface Data {
  parts: Partial<Header>;
  bytes?: Uint8Array;
  /** Many get the same entries. */
  shared?: boolean;
  progress?: () => Partial<Progress>;
}
