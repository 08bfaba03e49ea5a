export interface Limits {
  /** Envelopes in one mailbox. */
  mailbox: number;
  /** Those of them from one sender. One address may have twice as many. */
  mailboxSender?: number;
  /** Bytes of all envelopes and parcels. */
  storage: number;
  /** Those of them from one sender, and from one address. */
  sender?: number;
  address?: number;
  /** Bytes of all cards. */
  cards: number;
  ageMs: number;
  /** Frames a second on one connection. Each 64 kB of a frame, or of its answer, counts as one more. */
  rate: number;
  connections: number;
  userConnections: number;
  addressConnections: number;
  /** New cards a day from one address. */
  addressCards: number;
  /** Requests for a timestamp a minute, and those of them from one address. */
  stamps: number;
  addressStamps?: number;
}

export type Shares = Required<Pick<Limits, 'mailboxSender' | 'sender' | 'address'>>;

/** A share that is not given follows the size of the whole. */
export function sharesOf({ mailbox, storage, mailboxSender, sender, address }: Limits): Shares {
  return {
    // With fewer than two, a chunk of a file would leave no place for a text.
    mailboxSender: mailboxSender ?? Math.max(2, Math.floor(mailbox / 5)),
    sender: sender ?? storage / 5,
    address: address ?? Math.max(storage / 3, sender ?? 0),
  };
}
