import { randomId } from '../../crypto/bytes.ts';
import type { Layout } from '../../storage/sqlite/SqliteFile.ts';

/** A new file is made as version 1 and upgraded like any other, so the two cannot differ. */
export function relayLayout(): Layout {
  const first = `
    CREATE TABLE envelopes (seq INTEGER PRIMARY KEY AUTOINCREMENT, box TEXT NOT NULL, time INTEGER NOT NULL, size INTEGER NOT NULL, bytes BLOB NOT NULL);
    CREATE INDEX by_box ON envelopes (box, seq, size);
    CREATE TABLE cards (id TEXT PRIMARY KEY, card TEXT NOT NULL);
    CREATE TABLE store (id TEXT NOT NULL);
    INSERT INTO store VALUES ('${randomId()}');`;
  // The indexes hold all that is counted, so that counting reads no envelope and no part.
  const second = `
    ALTER TABLE envelopes ADD sender TEXT NOT NULL DEFAULT '';
    ALTER TABLE envelopes ADD address TEXT NOT NULL DEFAULT '';
    ALTER TABLE envelopes ADD stray INTEGER NOT NULL DEFAULT 0;
    DROP INDEX by_box;
    CREATE INDEX by_box ON envelopes (box, seq, size, sender, address, stray);
    CREATE TABLE parts (owner TEXT NOT NULL, parcel TEXT NOT NULL, number INTEGER NOT NULL, address TEXT NOT NULL, time INTEGER NOT NULL, size INTEGER NOT NULL, bytes BLOB NOT NULL, UNIQUE (owner, parcel, number));
    CREATE INDEX by_time ON parts (time, owner, address, size);
    ALTER TABLE store ADD secret TEXT NOT NULL DEFAULT '';
    UPDATE store SET secret = '${randomId()}';`;
  const third = `
    CREATE TABLE pushes (kind TEXT NOT NULL, box TEXT NOT NULL, time INTEGER NOT NULL, size INTEGER NOT NULL, text TEXT NOT NULL, PRIMARY KEY (kind, box));
    CREATE INDEX pushes_by_time ON pushes (time, size);`;
  return { id: 0, version: 3, schema: first + second + third, upgrades: { 1: second, 2: third } };
}
