import type { Bytes } from '../crypto/bytes.ts';
import { messageOf, NOT_LOADED } from '../error.ts';
import type { Finding, Integrity, Signer, Trust, Verdict } from '../messages/verdict.ts';
import type { Knowledge } from './knowledge.ts';

/** Something that a signature covers, which a person can save. */
export interface Part {
  /** What it is, such as “Signed content”. */
  label: string;
  /** Without the dot. Absent if the kind of content is not known. */
  extension?: string;
  bytes: Bytes;
}

export interface CheckedDocument {
  verdict: Verdict;
  parts: Part[];
}

/** A signer as a checker finds them. */
export type Judged = Omit<Signer, 'trusted'> & { trust: Trust };

/** What the checker was told from outside the file. */
export interface Given extends Knowledge {
  /** What a detached signature is over. */
  content?: Bytes;
  /** The time at which certificates and keys must be valid. */
  at: Date;
}

/** Gathers what a checker finds. Nothing is intact until a signature has held, and any fault outweighs that. */
export class Examination {
  readonly given: Given;
  readonly #signers: Judged[] = [];
  readonly #findings: Finding[] = [];
  readonly #faults = new Set<Integrity>();
  readonly #parts: Part[] = [];

  constructor(given: Given) {
    this.given = given;
  }

  note(code: string, message: string): void {
    if (!this.#findings.some((each) => each.message === message)) this.#findings.push({ code, message });
  }

  fault(integrity: 'modified' | 'unchecked', code: string, message: string): void {
    this.#faults.add(integrity);
    this.note(code, message);
  }

  /** Whatever a check throws leaves the file unchecked, and lets the other checks go on. */
  async attempt<T>(check: () => T | Promise<T>, damage?: string): Promise<T | undefined> {
    try {
      return await check();
    } catch (error) {
      this.unread(error, damage);
      return undefined;
    }
  }

  unread(error: unknown, damage = 'This file, or a signature in it, is damaged or cut short.'): void {
    if (messageOf(error) === NOT_LOADED) throw error;
    if (error instanceof Unsupported) this.fault('unchecked', 'unsupported', error.message);
    else this.fault('unchecked', 'damaged', damage);
  }

  /** Only for a signature that holds. */
  addSigner(signer: Judged): void {
    this.#signers.push(signer);
  }

  /** Only for bytes that a signature holds over. */
  addPart(part: Part): void {
    this.#parts.push(part);
  }

  result(kind: string): CheckedDocument {
    if (this.#signers.length === 0 && this.#faults.size === 0)
      this.fault(
        'unchecked',
        'unsigned',
        kind === 'file'
          ? 'This file is not signed in any form that Countersign knows.'
          : 'This file is not signed.',
      );
    const integrity = (['modified', 'unchecked'] as const).find((each) => this.#faults.has(each)) ?? 'intact';
    const trusts = this.#signers.map(({ trust }) => trust);
    const vouched = trusts.length > 0 && trusts.every((trust) => trust === 'trusted');
    const verdict: Verdict = {
      kind,
      integrity,
      trust: trusts.includes('rejected') ? 'rejected' : vouched ? 'trusted' : 'unknown',
      signers: this.#signers.map(({ trust, ...signer }) => ({ ...signer, trusted: trust === 'trusted' })),
      findings: this.#findings,
    };
    return { verdict, parts: this.#parts };
  }
}

/** Thrown for what is well formed but beyond the checkers. It makes a signature `unchecked`, never `modified`. */
export class Unsupported extends Error {}
