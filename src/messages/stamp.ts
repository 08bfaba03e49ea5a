import * as v from 'valibot';
import { randomId, withoutSpace } from '../crypto/bytes.ts';
import { sha256 } from '../crypto/sha256.ts';
import { parseCanonical, RandomId, Sha256, toCanonical, type Format } from './canonical.ts';
import type { Envelope } from './statement.ts';

const STAMP_VERSION = 'countersign-stamp/1';

/** A longer backlog takes several stamps, of which only the last needs a token. */
export const MAX_LEAVES = 500;
export const MAX_TOKEN_BYTES = 32_000;

/** What a witness is asked to date. It sees only the hash of `record`, which is the stamp's id. */
export interface Stamp {
  record: string;
  /** The leaves of the statements that it adds, with a space between. */
  list: string;
  /** An RFC 3161 token over `record`, in Base64. It also dates each stamp that `prev` leads to. */
  token?: string | undefined;
}

const RecordSchema = v.strictObject({
  v: v.literal(STAMP_VERSION),
  /** The hash of the list, so that a proof can hold the record without it. */
  list: Sha256,
  prev: v.nullable(Sha256),
  salt: RandomId,
});

export type StampRecord = v.InferOutput<typeof RecordSchema>;

const FORMAT: Format<StampRecord> = {
  name: 'stamp',
  code: 'malformed-statement',
  maxLength: 1000,
  schema: RecordSchema,
};

export const parseStampRecord = (record: string): StampRecord => parseCanonical(FORMAT, record);

/**
 * A statement's id would not do, and nor would the links between statements. Someone could have one dated unsigned,
 * and sign it years later with a stolen key.
 */
export function leafOf({ statement, signature }: Pick<Envelope, 'statement' | 'signature'>): Promise<string> {
  return sha256(`${statement}\n${withoutSpace(signature)}`);
}

export const leavesIn = (list: string): string[] => (list === '' ? [] : list.split(' '));

export async function makeStamp(leaves: readonly string[], prev: string | null): Promise<Stamp> {
  const list = leaves.join(' ');
  const record: StampRecord = { v: STAMP_VERSION, list: await sha256(list), prev, salt: randomId() };
  return { record: toCanonical(record), list };
}

/** Honest clocks differ by this much. */
const TOLERANCE_MS = 300_000;

/** A witness shows only that something is no younger than its time, so it can contradict no early claim. */
export function contradicts(claimed: string, witnessed: string): boolean {
  return Date.parse(claimed) > Date.parse(witnessed) + TOLERANCE_MS;
}
