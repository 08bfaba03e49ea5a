/** A subscription that no connection has renewed for this long is dropped. */
export const RECORD_AGE_MS = 90 * 86_400_000;

/** A mailbox's subscription, and its last push. Apart, so that noting a push cannot undo a change of the other. */
export type RecordKind = 'subscription' | 'pushed';

/** Where a back end keeps what push needs, as texts that expire. */
export interface PushRecords {
  get(kind: RecordKind, mailbox: string): Promise<string | undefined>;
  put(kind: RecordKind, mailbox: string, text: string): Promise<void>;
  /** Only if it still is this text. */
  delete(kind: RecordKind, mailbox: string, text: string): Promise<void>;
  /** Of both kinds together. */
  bytes(): Promise<number>;
}
