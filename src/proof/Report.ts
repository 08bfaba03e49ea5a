import type { Finding, Integrity } from '../messages/verdict.ts';

/** What each kind of finding does to a proof's integrity. Kinds that are not listed only inform. */
const EFFECTS = {
  altered: 'modified',
  reordered: 'modified',
  duplicated: 'modified',
  forked: 'modified',
  'line-added': 'modified',
  'other-chat': 'modified',
  'not-allowed': 'modified',
  'name-changed': 'modified',
  'media-swapped': 'modified',
  'key-swapped': 'modified',
  'key-shared': 'modified',
  'bad-key-record': 'modified',
  'file-added': 'modified',
  'file-changed': 'modified',
  'manifest-altered': 'modified',
  'page-changed': 'modified',
  'bad-timestamp': 'modified',
  removed: 'incomplete',
  'cut-off': 'incomplete',
  'body-removed': 'incomplete',
  'file-missing': 'incomplete',
} as const satisfies Record<string, Integrity>;

export type Fault = keyof typeof EFFECTS;
type Remark =
  | 'withheld'
  | 'range'
  | 'ends'
  | 'receipt'
  | 'edited'
  | 'withdrawn'
  | 'answered'
  | 'answer-unknown'
  | 'answered-twice'
  | 'forked'
  | 'void'
  | 'early'
  | 'key-retired'
  | 'key-shared'
  | 'key-unused'
  | 'not-checked'
  | 'roster-outside'
  | 'former-member'
  | 'key-unconfirmed'
  | 'crossed'
  | 'same-name'
  | 'other-name'
  | 'other-readme'
  | 'older-readme'
  | 'key-replaced'
  | 'key-revoked'
  | 'unknown-signer'
  | 'witnessed'
  | 'unwitnessed'
  | 'unknown-timestamp'
  | 'time-contradicted'
  | 'witnessed-before-retirement'
  | 'retirement-unwitnessed'
  | 'forwarded'
  | 'forged-forward'
  | 'stopped';

/** Past this many faults nothing more is learnt, and a file of endless bad lines must not take endless time. */
const MAX_FAULTS = 200;

/** Whether a finding is about something wrong. Two histories or a shared key spoil a proof only if they are the exporter's. */
export function isFault({ code }: Finding): boolean {
  return Object.hasOwn(EFFECTS, code);
}

export class Report {
  readonly #faults: (Finding & { code: Fault })[] = [];
  readonly #remarks: Finding[] = [];

  get full(): boolean {
    return this.#faults.length >= MAX_FAULTS;
  }

  get integrity(): Integrity {
    if (this.#faults.length === 0) return 'intact';
    return this.#faults.some(({ code }) => EFFECTS[code] === 'modified') ? 'modified' : 'incomplete';
  }

  /** Faults by line, then those of the whole proof, then remarks. */
  get findings(): Finding[] {
    const place = ({ line }: Finding): number => line ?? Number.MAX_SAFE_INTEGER;
    return [...this.#faults.toSorted((a, b) => place(a) - place(b)), ...this.#remarks];
  }

  has(...codes: Fault[]): boolean {
    return this.#faults.some(({ code }) => codes.includes(code));
  }

  fault(code: Fault, message: string, line?: number): void {
    if (this.full) return;
    this.#faults.push(line === undefined ? { code, message } : { code, message, line });
    if (this.#faults.length === MAX_FAULTS)
      this.remark('stopped', `The check stopped after ${MAX_FAULTS} faults.`);
  }

  /** For what the certificate checker found, under its own codes. */
  pass(findings: readonly Finding[]): void {
    for (const finding of findings)
      if (!this.#remarks.some(({ message }) => message === finding.message)) this.#remarks.push(finding);
  }

  remark(code: Remark, message: string, line?: number): void {
    this.#remarks.push(line === undefined ? { code, message } : { code, message, line });
  }
}
