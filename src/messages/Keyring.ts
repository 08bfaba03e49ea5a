import * as v from 'valibot';
import { withoutSpace } from '../crypto/bytes.ts';
import type { PublicKey } from '../crypto/keys.ts';
import { sha256 } from '../crypto/sha256.ts';
import { verify } from '../crypto/signature.ts';
import { CountersignError } from '../error.ts';
import { Count, parseCanonical, Sha256, Time, type Format } from './canonical.ts';

export const KEY_RECORD_VERSION = 'countersign-key/1';

/** Of one user. */
export const MAX_KEYS = 100;
/** In one proof, which holds no more keys than that. */
const MAX_HISTORIES = 2000;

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
  /** Other histories that the user's keys have signed. They part from this one somewhere. */
  readonly rivals: Keyring[] = [];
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

  /** As `read`, where a record may also follow one that already has a successor. The first history is the main one. */
  static async readAll(
    user: string,
    available: readonly PublicKey[],
    records: readonly SignedRecord[],
  ): Promise<Keyring> {
    const histories: SignedRecord[][] = [[]];
    const upTo = new Map<string | null, SignedRecord[]>([[null, []]]);
    for (const signed of records) {
      const before = upTo.get(parseKeyRecord(signed.record).prev) ?? refuse('a record is out of place');
      const hash = await sha256(signed.record);
      if (upTo.has(hash)) refuse('a record stands twice');
      const history = [...before, signed];
      const continued = histories.findIndex((each) => each.at(-1) === before.at(-1));
      histories[continued < 0 ? histories.length : continued] = history;
      upTo.set(hash, history);
      if (histories.length > MAX_HISTORIES) refuse('it has too many branches');
    }
    const [main = [], ...others] = histories;
    const keyring = await Keyring.read(user, available, main);
    for (const other of others) keyring.rivals.push(await Keyring.read(user, available, other));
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

  /** Also in a rival history. */
  findAnywhere(fingerprint: string): PublicKey | undefined {
    return this.find(fingerprint) ?? this.rivals.map((rival) => rival.find(fingerprint)).find(Boolean);
  }

  /** For a key that only a rival history has: when this history went another way. */
  rivalSince(fingerprint: string): string | undefined {
    const rival = this.find(fingerprint) ? undefined : this.rivals.find((each) => each.find(fingerprint));
    const parting = rival?.signed.findIndex(({ record }, index) => record !== this.signed[index]?.record);
    return parting === undefined ? undefined : this.#records[parting]?.time;
  }

  /** With only the rival histories that these keys need. */
  narrowedTo(fingerprints: Iterable<string>): Keyring {
    const needed = [...fingerprints].filter((each) => !this.find(each));
    const rivals = new Set(needed.flatMap((each) => this.rivals.find((rival) => rival.find(each)) ?? []));
    const keyring = new Keyring(this.user);
    keyring.keys.push(...this.keys);
    keyring.signed.push(...this.signed);
    keyring.#records.push(...this.#records);
    keyring.rivals.push(...rivals);
    return keyring;
  }

  /** The records of every history, each once, as `readAll` takes them. */
  get allSigned(): SignedRecord[] {
    const all = [this, ...this.rivals].flatMap(({ signed }) => signed);
    return [...new Map(all.map((each) => [each.record, each])).values()];
  }

  get allKeys(): PublicKey[] {
    const all = [this, ...this.rivals].flatMap(({ keys }) => keys);
    return [...new Map(all.map((each) => [each.fingerprint, each])).values()];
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
    this.signed.push({ record: signed.record, signatures: signed.signatures.map(withoutSpace) });
    this.#records.push(record);
  }
}

function refuse(fault: string): never {
  throw new CountersignError('bad-key-record', `The history of the signer’s keys does not hold: ${fault}.`);
}
