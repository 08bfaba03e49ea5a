import type { Statement } from '../../messages/statement.ts';
import { hasFinding, type Signer } from '../../messages/verdict.ts';
import { quoted } from '../../messages/visible.ts';
import { counts } from '../../rules/dating.ts';
import type { CheckedProof } from '../checkProof.ts';
import type { ProofLine } from '../LineCheck.ts';

/** How the page and the command differ in telling of a proof. */
export interface Voice {
  time: (time: string) => string;
  /** What to do with a fingerprint, as in “paste it here”. */
  giveKey: string;
  giveCertificate: string;
}

/** The phrases that an account is made of. */
export class Telling {
  readonly proof: CheckedProof;
  readonly voice: Voice;
  readonly anyWitnessed: boolean;
  readonly #signers: Map<string, Signer>;
  readonly #namesClash: boolean;

  constructor(proof: CheckedProof, voice: Voice) {
    this.proof = proof;
    this.voice = voice;
    this.#signers = new Map(proof.verdict.signers.map((each) => [each.fingerprint + each.name, each]));
    this.anyWitnessed = hasFinding(proof.verdict, 'witnessed');
    this.#namesClash = hasFinding(proof.verdict, 'same-name');
  }

  line(number: number | undefined): ProofLine | undefined {
    return this.proof.lines[(number ?? 0) - 1];
  }

  /** With the start of the key only where a name alone could be another's. */
  name({ name, fingerprint }: Pick<Signer, 'name' | 'fingerprint'>): string {
    return this.#namesClash ? `${quoted(name)} (key ${fingerprint.slice(0, 16)})` : quoted(name);
  }

  /** A sentence that is read alone must not lend a name to a key that nobody vouches for. */
  who(statement: Statement): string {
    const called = this.name({ name: statement.from.name, fingerprint: statement.key });
    return this.trusts(statement) ? called : `Someone who signs as ${called}`;
  }

  trusts({ from, key }: Statement): boolean {
    return !!this.#signers.get(key + from.name)?.trusted;
  }

  /** As in “witnessed by … no later than …”. Nothing unless that counts. */
  witnessed({ witnessed }: Pick<ProofLine, 'witnessed'>): string | undefined {
    if (!witnessed || !counts(witnessed)) return undefined;
    return `witnessed by ${quoted(witnessed.witness.name)} no later than ${this.voice.time(witnessed.time)}`;
  }
}

export function listed(parts: readonly string[], most = 6): string {
  const shown =
    parts.length > most ? [...parts.slice(0, most - 1), `${parts.length - most + 1} others`] : parts;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} and ${shown.at(-1) ?? ''}`;
}
