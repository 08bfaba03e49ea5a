import * as v from 'valibot';
import type { PublicKey } from '../crypto/keys.ts';
import { sha256 } from '../crypto/sha256.ts';
import { verify } from '../crypto/signature.ts';
import { CountersignError } from '../error.ts';
import { Count, parseCanonical, Sha256, Time, type Format } from './canonical.ts';
import type { Statement } from './statement.ts';

export const KEY_RECORD_VERSION = 'countersign-key/1';

const common = {
  v: v.literal(KEY_RECORD_VERSION),
  user: Sha256,
  /** The key that is retired or revoked. */
  key: Sha256,
  /** The hash of the user's record before this one. */
  prev: v.nullable(Sha256),
  time: Time,
  /** A clock is only a claim, so the record names the last statement of each chain that the key really made. */
  standsBy: v.array(v.strictObject({ chain: Sha256, seq: Count, id: Sha256 })),
};

const KeyRecordSchema = v.variant('type', [
  v.strictObject({ ...common, type: v.literal('succession'), next: Sha256 }),
  v.strictObject({ ...common, type: v.literal('revocation') }),
]);

export type KeyRecord = v.InferOutput<typeof KeyRecordSchema>;

const FORMAT: Format<KeyRecord> = {
  name: 'key record',
  code: 'bad-key-record',
  maxLength: 900_000,
  schema: KeyRecordSchema,
};

export const SignedRecord = v.object({ record: v.string(), signatures: v.array(v.string()) });

/** Signed by the user's key of the time and, for a succession, then by the next key. */
export type SignedRecord = v.InferOutput<typeof SignedRecord>;

export function parseKeyRecord(text: string): KeyRecord {
  return parseCanonical(FORMAT, text);
}

/** Hashed, so that a record in one conversation's proof does not list the user's other conversations. */
export function chainName(from: string, to: string, device: string): Promise<string> {
  return sha256(`${from}/${to}/${device}`);
}

/** One user's keys, as far as signatures tie them to the user's id. */
export class Keyring {
  readonly user: string;
  /** Oldest first. */
  readonly keys: PublicKey[] = [];
  readonly signed: SignedRecord[] = [];
  readonly #records: KeyRecord[] = [];

  private constructor(user: string) {
    this.user = user;
  }

  /** Throws `bad-key-record` unless every record follows from the one before and has its signatures. */
  static async read(
    user: string,
    available: readonly PublicKey[],
    records: readonly SignedRecord[],
  ): Promise<Keyring> {
    const find = (fingerprint: string): PublicKey =>
      available.find((key) => key.fingerprint === fingerprint) ?? refuse(`the key ${fingerprint} is missing`);
    const keyring = new Keyring(user);
    keyring.keys.push(find(user));
    for (const signed of records) await keyring.#append(signed, find);
    return keyring;
  }

  /** The key that may sign now. There is none after the last one was revoked. */
  get current(): PublicKey | undefined {
    const newest = this.keys.at(-1);
    return newest && this.status(newest.fingerprint) === 'current' ? newest : undefined;
  }

  find(fingerprint: string): PublicKey | undefined {
    return this.keys.find((key) => key.fingerprint === fingerprint);
  }

  recordsOf(fingerprint: string): KeyRecord[] {
    return this.#records.filter(({ key }) => key === fingerprint);
  }

  status(fingerprint: string): 'current' | 'replaced' | 'revoked' {
    const records = this.recordsOf(fingerprint);
    if (records.length === 0) return 'current';
    return records.some(({ type }) => type === 'revocation') ? 'revoked' : 'replaced';
  }

  /** Whether this history holds all of the other, and perhaps more. */
  continues(other: Keyring): boolean {
    return other.signed.every(({ record }, index) => record === this.signed[index]?.record);
  }

  /**
   * Throws `key-retired` for a statement that its key made after it was given up. For one made before, it gives
   * the ids of the last statements that the records stand by in that chain.
   */
  async checkStanding({ from, to, device, key, seq }: Statement, id: string): Promise<string[]> {
    const records = this.recordsOf(key);
    const name = records.length > 0 && (await chainName(from.id, to.id, device));
    return records.map(({ standsBy }) => {
      const last = standsBy.find(({ chain }) => chain === name);
      if (last && (seq < last.seq || id === last.id)) return last.id;
      const message = `It was signed with a key that was ${this.status(key)}, and its owner does not stand by it.`;
      throw new CountersignError('key-retired', message);
    });
  }

  async #append(signed: SignedRecord, find: (fingerprint: string) => PublicKey): Promise<void> {
    const record = parseKeyRecord(signed.record);
    const before = this.signed.at(-1);
    const current = this.current ?? refuse('a record follows the revocation of the last key');
    if (record.user !== this.user || record.prev !== (before ? await sha256(before.record) : null)) {
      refuse('a record is out of place');
    }
    const next = record.type === 'succession' ? find(record.next) : undefined;
    const fits = next
      ? record.key === current.fingerprint && !this.find(next.fingerprint)
      : this.find(record.key);
    if (!fits) refuse('a record names the wrong key');
    const signers = next ? [current, next] : [current];
    const valid = await Promise.all(
      signers.map((key, index) => verify(key, signed.record, signed.signatures[index] ?? '')),
    );
    if (valid.includes(false) || signed.signatures.length !== signers.length)
      refuse('a record lacks a valid signature');
    if (next) this.keys.push(next);
    this.signed.push(signed);
    this.#records.push(record);
  }
}

function refuse(fault: string): never {
  throw new CountersignError('bad-key-record', `The history of the signer’s keys does not hold: ${fault}.`);
}
