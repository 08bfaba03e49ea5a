import { importPublicKey, type PublicKey } from '../crypto/keys.ts';
import { expected } from '../error.ts';
import { Keyring, parseKeyRecord, type SignedRecord } from '../messages/Keyring.ts';
import type { Bundle } from './Bundle.ts';
import { FILES, MAX_PROOF_KEYS } from './format.ts';
import type { Report } from './Report.ts';

/** The keys that a proof carries, and whose they are according to its key records. */
export class ProofKeys {
  readonly #keys: PublicKey[] = [];
  readonly #records = new Map<string, SignedRecord[]>();
  readonly #keyrings = new Map<string, Promise<Keyring | undefined>>();
  readonly #known: readonly Keyring[];
  readonly #report: Report;

  private constructor(report: Report, known: readonly Keyring[]) {
    this.#report = report;
    this.#known = known;
  }

  /** `known` are histories that the checker has from elsewhere. A thief would leave a revocation out of a proof. */
  static async read(bundle: Bundle, report: Report, known: readonly Keyring[]): Promise<ProofKeys> {
    const keys = new ProofKeys(report, known);
    await keys.#readKeys(bundle);
    await keys.#readRecords(bundle);
    return keys;
  }

  key(fingerprint: string): PublicKey | undefined {
    return this.#keys.find((key) => key.fingerprint === fingerprint);
  }

  /** The history of each user whom the proof or the checker knows. */
  async keyrings(): Promise<Keyring[]> {
    const own = (await Promise.all(this.#keyrings.values())).flatMap((keyring) => keyring ?? []);
    return [...own, ...this.#known.filter(({ user }) => !own.some((keyring) => keyring.user === user))];
  }

  /** Every key that the proof carries, and every other that its signers are known to have had. */
  async all(): Promise<Set<string>> {
    const own = (await this.keyrings()).filter(({ user }) => this.#keyrings.has(user));
    return new Set([...this.#keys, ...own.flatMap(({ allKeys }) => allKeys)].map((key) => key.fingerprint));
  }

  /** Whether the proof's own records give this key up. Those from elsewhere may be younger than the proof. */
  retires(user: string, fingerprint: string): boolean {
    return !!this.#records.get(user)?.some(({ record }) => parseKeyRecord(record).key === fingerprint);
  }

  /** Users with key records here, and users whom the checker knows from elsewhere. */
  get users(): { carried: string[]; known: readonly Keyring[] } {
    return { carried: [...this.#records.keys()], known: this.#known };
  }

  keyring(user: string): Promise<Keyring | undefined> {
    const reading = this.#keyrings.get(user) ?? this.#readKeyring(user);
    this.#keyrings.set(user, reading);
    return reading;
  }

  async #readKeys(bundle: Bundle): Promise<void> {
    for (const path of bundle.paths
      .filter((each) => /^keys\/[0-9a-f]{64}\.pem$/.test(each))
      .slice(0, MAX_PROOF_KEYS)) {
      const pem = (await bundle.smallFile(path, 100_000)).join('\n');
      const key = await importPublicKey(pem).catch(() => undefined);
      if (key && path.includes(key.fingerprint)) this.#keys.push(key);
      else this.#report.fault('key-swapped', `${path} is not the key that it is named after.`);
    }
  }

  async #readRecords(bundle: Bundle): Promise<void> {
    const signatures = await bundle.smallFile(FILES.keySignatures);
    for (const [index, record] of (await bundle.smallFile(FILES.keyRecords)).entries()) {
      try {
        const { user } = parseKeyRecord(record);
        const earlier = this.#records.get(user) ?? [];
        this.#records.set(user, [...earlier, { record, signatures: signatures[index]?.split(' ') ?? [] }]);
      } catch (error) {
        this.#report.fault('bad-key-record', expected(error).message);
      }
    }
    for (const user of this.#records.keys()) await this.keyring(user);
  }

  async #readKeyring(user: string): Promise<Keyring | undefined> {
    const records = this.#records.get(user) ?? [];
    const carried = await Keyring.readAll(user, this.#keys, records).catch((error: unknown) => {
      // With no records, only the first key can be missing, and each line that needs it says so.
      if (records.length > 0) this.#report.fault('bad-key-record', expected(error).message);
      return undefined;
    });
    const known = this.#known.find((keyring) => keyring.user === user);
    // Where the two disagree, the one from outside the evidence counts.
    if (!known || !carried || carried.continues(known)) return carried;
    const all = new Map([...known.allSigned, ...carried.allSigned].map((each) => [each.record, each]));
    const both = Keyring.readAll(user, [...known.allKeys, ...carried.allKeys], [...all.values()]);
    return both.catch(() => known);
  }
}
