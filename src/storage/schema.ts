import * as v from 'valibot';
import type { Bytes } from '../crypto/bytes.ts';
import { Count, Sha256, Time } from '../messages/canonical.ts';
import { VersionVector } from '../messages/chain.ts';
import { SignedRecord } from '../messages/Keyring.ts';
import { Username } from '../messages/statement.ts';

export const DATABASE_VERSION = 1;

/** Encrypted under the data key: see Vault. */
export const Sealed = v.custom<Bytes>((value) => ArrayBuffer.isView(value));

export const Relation = v.picklist(['accepted', 'request', 'blocked']);

/** What leads from a user's id to one of their keys. */
export const KeyHistory = v.object({ publicKeys: v.array(v.string()), keyRecords: v.array(SignedRecord) });

export const UserRow = v.object({
  id: Sha256,
  name: Username,
  order: Count,
  /** Whether this is a user of this browser, and not only someone whom its users have messages from. */
  local: v.boolean(),
  ...KeyHistory.entries,
  /** Other histories that their keys have signed. */
  rivals: v.optional(v.array(KeyHistory)),
  /** The current one only. */
  privateKey: v.optional(Sealed),
  receipts: v.boolean(),
  /** By contact: the fingerprint that this user has compared with them. */
  verified: v.record(v.string(), Sha256),
  /** Chats. */
  muted: v.array(v.string()),
  pinned: v.optional(v.array(v.string())),
  markedUnread: v.optional(v.array(v.string())),
  /** By chat: how far it had come when it was archived. */
  archived: v.optional(v.record(v.string(), VersionVector)),
  /** By chat: the id of the last statement that this user has deleted, on this device alone. */
  deleted: v.optional(v.record(v.string(), v.string())),
  /** By contact: what this user calls them. */
  nicknames: v.optional(v.record(v.string(), v.string())),
  /** People on other devices. */
  contacts: v.record(v.string(), Relation),
  /** The signed contact card, of a user who is on a relay. */
  card: v.optional(v.string()),
  /** See RelaySecrets. */
  link: v.optional(Sealed),
  /** The epoch of a card with which this user went to another device. */
  moved: v.optional(Count),
});

/** One statement. The columns beside `statement` only serve indexes, and are checked against it when read. */
export const EntryRow = v.object({
  /** Its turn among everything admitted here. */
  order: Count,
  id: Sha256,
  chat: v.string(),
  /** Its turn in the chat, from 1 and without holes. */
  position: Count,
  from: v.string(),
  to: v.string(),
  time: v.string(),
  target: v.optional(v.string()),
  /** In a group: what it follows that came before this browser joined, and so is not missing. */
  outside: v.optional(v.array(v.string())),
  /** It crossed with that joining, and is kept only for the chain. */
  early: v.optional(v.boolean()),
  /** It has no effect, and is kept only because others may have signed after it. */
  held: v.optional(v.boolean()),
  /** Of a leaving: a roster under which, by another member's word, its signer is in the group again. */
  lapsed: v.optional(Sha256),
  /** Its body never came, as opposed to having been erased here. A copy that has it may still fill it in. */
  lacking: v.optional(v.boolean()),
  /** It was admitted ahead of its body, which its author has yet to supply or to deny. */
  coming: v.optional(v.boolean()),
  /** The id of another statement that its signer made for the same place in their chain. */
  rival: v.optional(v.string()),
  /** When it was first admitted, by this browser's clock. The first release did not note that. */
  arrived: v.optional(v.string()),
  statement: v.string(),
  signature: v.string(),
  body: Sealed,
});

const Head = v.object({
  seq: Count,
  id: Sha256,
  at: v.optional(Count),
  said: v.optional(v.object({ seq: Count, at: Count })),
});

/** A summary that spares reading a chat's history. It can be rebuilt from the entries. */
export const ChatRow = v.object({
  id: v.string(),
  /** The position of the newest entry. */
  length: Count,
  /** The `order` of the newest message. */
  latest: Count,
  heads: v.record(v.string(), Head),
  /** By user: the position of their newest message, and of their newest receipt. */
  spoke: v.record(v.string(), Count),
  receipts: v.record(v.string(), Count),
  /** The positions of a group's rosters and leavings. */
  rosters: v.array(Count),
  affirmations: v.optional(v.array(Count)),
  /** For each chain that forks, two statements that show it. */
  forks: v.optional(v.array(v.object({ chain: v.string(), ids: v.tuple([v.string(), v.string()]) }))),
  /** In those chains, the ends of the branches that the head is not on. */
  branches: v.optional(v.array(v.tuple([v.string(), Head]))),
  /** The ids of statements that others follow and that a restore did not have. Absent until that has been looked into. */
  lost: v.optional(v.array(v.string())),
  /** The ids of rows that were `coming` when they were admitted. */
  coming: v.optional(v.array(v.string())),
  /** How often its entries have been numbered anew. */
  revision: v.optional(Count),
  /** By user: how many messages wait, and the position of the first. */
  unread: v.record(v.string(), v.object({ count: Count, first: Count })),
});

export const SealedRow = v.object({ id: v.string(), data: Sealed });

export const RefusalRow = v.object({
  order: Count,
  time: Time,
  sender: v.string(),
  receiver: v.string(),
  code: v.string(),
  message: v.string(),
});

export const SettingRow = v.object({ id: v.string(), value: v.unknown() });

export interface Rows {
  settings: v.InferOutput<typeof SettingRow>;
  users: v.InferOutput<typeof UserRow>;
  entries: v.InferOutput<typeof EntryRow>;
  chats: v.InferOutput<typeof ChatRow>;
  media: v.InferOutput<typeof SealedRow>;
  drafts: v.InferOutput<typeof SealedRow>;
  deliveries: v.InferOutput<typeof SealedRow>;
  inbox: v.InferOutput<typeof SealedRow>;
  refusals: v.InferOutput<typeof RefusalRow>;
}

export type Table = keyof Rows;

interface TableLayout {
  key: string;
  indexes?: Record<string, { columns: string[]; unique?: boolean }>;
}

export const TABLES: Record<Table, TableLayout> = {
  settings: { key: 'id' },
  users: { key: 'id' },
  entries: {
    key: 'order',
    indexes: {
      id: { columns: ['id'], unique: true },
      place: { columns: ['chat', 'position'], unique: true },
      target: { columns: ['target'] },
      time: { columns: ['time', 'order'] },
      from: { columns: ['from', 'time', 'order'] },
      to: { columns: ['to', 'time', 'order'] },
      chat: { columns: ['chat', 'time', 'order'] },
    },
  },
  chats: { key: 'id' },
  media: { key: 'id' },
  drafts: { key: 'id' },
  deliveries: { key: 'id' },
  inbox: { key: 'id' },
  refusals: { key: 'order' },
};

/** The row, or nothing if it is absent or no longer has the right shape. */
export function wellFormed<T>(schema: v.GenericSchema<unknown, T>, row: unknown): T | undefined {
  const result = v.safeParse(schema, row);
  return result.success ? result.output : undefined;
}
