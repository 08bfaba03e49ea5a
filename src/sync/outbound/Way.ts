import type { Progress } from '../../core/stored/deliveries.ts';
import type { Card } from '../card.ts';
import type { Snapshot } from '../Chats.ts';
import type { Own } from '../own/ownCard.ts';
import type { Header, Sibling } from '../packet.ts';
import type { Session } from '../relays/Session.ts';
import type { Bounds } from './bounds.ts';
import type { Dues } from './dues.ts';
import type { Uploads } from './Uploads.ts';

/** For another of the user's devices: what every packet says, and what one has to, since that device lacks it. */
export interface News {
  always: Sibling;
  telling: { key: string; sibling: Sibling } | undefined;
  stamps: StampNews;
}

/** Stamps go in packets of their own, since a telling is repeated whenever any of it changes. */
export interface StampNews {
  unconfirmed: boolean;
  page: (() => Promise<NonNullable<Sibling['stamps']>>) | undefined;
}

/** How a channel stands. Without bounds, the two were never in the chat together. */
export interface Situation {
  snapshot: Snapshot;
  own: Own;
  news?: News | undefined;
  bounds?: Bounds;
  dues?: Dues;
}

/** A channel that has somewhere to deposit. */
export interface Way extends Situation {
  /** With only the boxes that are meant. */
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
