import type { Full } from './limits/Usage.ts';
import type { Limits } from './limits/Limits.ts';
import type { PushRecords } from './push/PushRecords.ts';
import type { KeyPlace } from './witness/KeyPlace.ts';

export const DEFAULT_LIMITS: Limits = {
  mailbox: 5000,
  storage: 2_000_000_000,
  cards: 500_000_000,
  ageMs: 30 * 86_400_000,
  rate: 200,
  connections: 10_000,
  userConnections: 32,
  addressConnections: 200,
  addressCards: 500,
  stamps: 1200,
};

export interface Letter {
  /** Rises with each envelope, and is never used again. */
  seq: number;
  bytes: Uint8Array;
}

/** Whose room something takes. Either is empty where it is not known, and then has no share to keep within. */
export interface Depositor {
  user: string;
  /** A keyed hash, never the address itself. */
  address: string;
}

export const NOBODY: Depositor = { user: '', address: '' };

export interface PartKey {
  owner: string;
  parcel: string;
  index: number;
}

/** Where a relay keeps envelopes, parcels and cards. Any number of relays may share one that allows it. */
export interface Mailboxes {
  /** Changes when the data is lost, which tells senders to send again. */
  readonly id: string;
  /** The key under which addresses are hashed, and from which the VAPID key is made. */
  readonly secret: string;
  readonly pushes: PushRecords;
  readonly witnessKey: KeyPlace;
  /** Gives the envelope's `seq` once it will survive a crash. */
  put(to: string, bytes: Uint8Array, from?: Depositor): Promise<number | Full>;
  /** In order, and at least one if there is any. It stops once either limit is reached. */
  read(to: string, after: number, limit: { count: number; bytes: number }): Promise<Letter[]>;
  /** Whether that envelope is from this user, and has been neither removed nor kept too long. */
  waits(to: string, seq: number, from: string): Promise<boolean>;
  remove(to: string, through: number): Promise<void>;
  /** Takes the place of any part under that key. */
  putPart(key: PartKey, bytes: Uint8Array, address: string): Promise<Full | undefined>;
  part(key: PartKey): Promise<Uint8Array | undefined>;
  dropParcel(owner: string, parcel: string): Promise<void>;
  card(id: string): Promise<string | undefined>;
  putCard(id: string, card: string): Promise<void>;
  /** Of all cards together. */
  cardBytes(): Promise<number>;
  /** Tells of new envelopes or a new card for a user, put through any relay, and of a new `id`. Returns the way to stop. */
  watch(id: string, listener: (what: 'envelope' | 'card' | 'store') => void): () => void;
  healthy(): Promise<boolean>;
  close(): Promise<void>;
}
