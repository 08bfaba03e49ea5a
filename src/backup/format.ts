import * as v from 'valibot';
import { RelaySecrets } from '../core/identity/relaySecrets.ts';
import { importSigningKey } from '../crypto/keys.ts';
import { CertificateStore } from '../documents/certificates/certificateStore.ts';
import { Count, Sha256, Time } from '../messages/canonical.ts';
import { VersionVector } from '../messages/chain.ts';
import { SignedRecord } from '../messages/Keyring.ts';
import { Username } from '../messages/statement.ts';
import { Relation } from '../storage/schema.ts';

export const BACKUP_VERSION = 'countersign-backup/1';

/** Media is cut into pieces of this size, so that no line is long. */
export const MEDIA_PIECE_BYTES = 750_000;

/** Kept apart from the database's row, so that a change to one format cannot change the other. */
export const BackupUser = v.object({
  id: Sha256,
  name: Username,
  local: v.boolean(),
  publicKeys: v.array(v.string()),
  keyRecords: v.array(SignedRecord),
  rivals: v.optional(
    v.array(v.object({ publicKeys: v.array(v.string()), keyRecords: v.array(SignedRecord) })),
  ),
  privateKey: v.optional(v.string()),
  receipts: v.boolean(),
  verified: v.record(v.string(), Sha256),
  muted: v.array(v.string()),
  pinned: v.optional(v.array(v.string())),
  markedUnread: v.optional(v.array(v.string())),
  archived: v.optional(v.record(v.string(), VersionVector)),
  deleted: v.optional(v.record(v.string(), v.string())),
  nicknames: v.optional(v.record(v.string(), Username)),
  contacts: v.record(v.string(), Relation),
  card: v.optional(v.string()),
  link: v.optional(RelaySecrets),
  holdings: v.optional(CertificateStore),
});

export const BackupEntry = v.object({
  position: Count,
  early: v.optional(v.boolean()),
  held: v.optional(v.boolean()),
  coming: v.optional(v.boolean()),
  lapsed: v.optional(Sha256),
  opens: v.optional(v.boolean()),
  arrived: v.optional(Time),
  statement: v.string(),
  signature: v.string(),
  body: v.string(),
});

/** One line of JSON each: the header, then the users, then each chat's entries, each after its media. */
export const BackupLine = v.union([
  v.object({ v: v.string(), time: v.string() }),
  v.object({ user: BackupUser }),
  v.object({ media: v.string() }),
  /** The stamps are any of the entry's chat. The first release would refuse a line of their own. */
  v.object({ entry: BackupEntry, stamps: v.optional(v.array(v.unknown())) }),
]);

export type BackupUser = v.InferOutput<typeof BackupUser>;
export type BackupEntry = v.InferOutput<typeof BackupEntry>;
export type BackupLine = v.InferOutput<typeof BackupLine>;

/** When a backup was made, and the fingerprints of the private keys in it. */
export interface BackupFacts {
  time: string;
  keys: string[];
}

export async function factsOf(time: string, users: readonly BackupUser[]): Promise<BackupFacts> {
  const keys = await Promise.all(
    users.flatMap(({ privateKey }) => (privateKey ? [importSigningKey(privateKey)] : [])),
  );
  return { time, keys: keys.map(({ publicKey }) => publicKey.fingerprint) };
}
