import { LEAST_BYTES, SMALL_BYTES, type Holding } from '../limits/Holding.ts';

const AMOUNTS = `count(*), total(max(size, ${LEAST_BYTES}))`;
const envelopesHeld = (where: string): string =>
  `SELECT box, sender, address, stray, size > ${SMALL_BYTES}, ${AMOUNTS} FROM envelopes WHERE ${where} GROUP BY 1, 2, 3, 4, 5`;
const partsHeld = (where: string): string =>
  `SELECT '', owner, address, 0, 1, ${AMOUNTS} FROM parts WHERE ${where} GROUP BY 2, 3`;

/** Some rows: the room that they take, and the way to delete them. */
export interface Selection {
  held: string;
  remove: string;
}

const parts = (where: string): Selection => ({
  held: partsHeld(where),
  remove: `DELETE FROM parts WHERE ${where}`,
});

const THROUGH = 'box = ? AND seq <= ?';
const PART = 'owner = ? AND parcel = ? AND number = ?';

export const SELECTIONS = {
  through: { held: envelopesHeld(THROUGH), remove: `DELETE FROM envelopes WHERE ${THROUGH}` },
  part: parts(PART),
  parcel: parts('owner = ? AND parcel = ?'),
  partsUntil: parts('time <= ?'),
};

export const QUERIES = {
  put: 'INSERT INTO envelopes (box, time, size, bytes, sender, address, stray) VALUES (?, ?, ?, ?, ?, ?, ?)',
  lastToRead: `SELECT max(seq) FROM (
    SELECT seq, sum(size) OVER (ORDER BY seq) - size AS earlier
    FROM (SELECT seq, size FROM envelopes WHERE box = ? AND seq > ? ORDER BY seq LIMIT ?)
  ) WHERE earlier < ?`,
  read: 'SELECT seq, bytes FROM envelopes WHERE box = ? AND seq > ? AND seq <= ? AND time > ? ORDER BY seq',
  waits: 'SELECT 1 FROM envelopes WHERE box = ? AND seq = ? AND sender = ? AND time > ?',
  oldest: 'SELECT box, seq, time FROM envelopes ORDER BY seq LIMIT 1000',
  putPart: 'INSERT OR REPLACE INTO parts VALUES (?, ?, ?, ?, ?, ?, ?)',
  part: `SELECT bytes FROM parts WHERE ${PART} AND time > ?`,
  held: `${envelopesHeld('1')} UNION ALL ${partsHeld('1')}`,
  card: 'SELECT card FROM cards WHERE id = ?',
  cardSizes: 'SELECT id, length(card) FROM cards',
  putCard: 'INSERT OR REPLACE INTO cards VALUES (?, ?)',
  store: 'SELECT id, secret FROM store',
};

type HeldRow = [string, string, string, number, number, number, number];

export function holdingIn(row: unknown[]): Holding {
  const [to, user, address, stray, large, count, bytes] = row as HeldRow;
  return { user, address, to, stray: stray === 1, large: large === 1, count, bytes };
}
