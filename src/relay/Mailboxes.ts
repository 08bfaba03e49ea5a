export interface Limits {
  /** Envelopes in one mailbox. */
  mailbox: number;
  /** Bytes in all of them. */
  storage: number;
  ageMs: number;
  /** Frames a second on one connection. Each 64 kB of a frame counts as one more. */
  rate: number;
  connections: number;
}

export const DEFAULT_LIMITS: Limits = {
  mailbox: 5000,
  storage: 2_000_000_000,
  ageMs: 30 * 86_400_000,
  rate: 200,
  connections: 10_000,
};

export interface Letter {
  /** Rises with each envelope, and is never used again. */
  seq: number;
  bytes: Uint8Array;
}

export type PutResult = 'stored' | 'mailbox-full' | 'relay-full';

/** Where a relay keeps envelopes and cards. Any number of relays may share one that allows it. */
export interface Mailboxes {
  /** Changes when the data is lost, which tells senders to send again. */
  readonly id: string;
  /** `stored` means that it will survive a crash. */
  put(to: string, bytes: Uint8Array): Promise<PutResult>;
  /** In order, and at least one if there is any. It stops once either limit is reached. */
  read(to: string, after: number, limit: { count: number; bytes: number }): Promise<Letter[]>;
  remove(to: string, through: number): Promise<void>;
  card(id: string): Promise<string | undefined>;
  putCard(id: string, card: string): Promise<void>;
  /** Tells of new envelopes or a new card for a user, put through any relay. Returns the way to stop. */
  watch(id: string, listener: (what: 'envelope' | 'card') => void): () => void;
  healthy(): Promise<boolean>;
  close(): Promise<void>;
}
