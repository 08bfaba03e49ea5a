import { sha256 } from '../crypto/sha256.ts';
import { verify } from '../crypto/signature.ts';
import type { Witness } from '../documents/cms/token.ts';
import { expected } from '../error.ts';
import { ABSENT, mediaOf, openBody, type Content, type Media } from '../messages/body.ts';
import { parseStatement, type Statement } from '../messages/statement.ts';
import { createQueue } from '../queue.ts';
import type { Forwarded } from '../rules/forward/Forwarded.ts';
import type { Dispute, Spoken } from '../rules/history.ts';
import type { Bundle } from './Bundle.ts';
import { describeLine } from './describe.ts';
import type { ProofKeys } from './ProofKeys.ts';
import type { Fault, Report } from './Report.ts';

/** One line of a proof, after the checks that need no other line. */
export interface ProofLine {
  line: number;
  id: string;
  /** What the line claims, if it can be read at all. */
  claimed?: Statement;
  /** Whether the sender's key signed it. */
  signed: boolean;
  /** Present only if the signature, the body and any media all hold. */
  content?: Content;
  withheld: boolean;
  /** Its key was retired, and the proof does not lead from it to a statement that the owner stands by. */
  unconfirmed?: boolean;
  dispute?: Dispute;
  /** It is from before the joining that the proof starts with, so it only holds a place. */
  early?: boolean;
  /** Its signer had no right to it, so it only holds a place. */
  void?: boolean;
  /** An earlier line takes its signer out of the group. `knowing` if they had seen that. */
  parted?: { knowing: boolean };
  /** The best word of a witness on it, which counts only if they are trusted. */
  witnessed?: Witnessed;
  /** A trusted witness had it before the date on which its key was retired. */
  beforeRetirement?: boolean;
  /** If it claims to be a forward. `trusted` are the ids of those in it for whom a given key vouches,
   * and `namesakes` of those who go by a name that is, or looks like, another's. */
  forward?: { original: Forwarded; trusted: string[]; namesakes: string[] } | { fault: string };
}

export interface Witnessed {
  /** The statement and its signature existed by then. */
  time: string;
  witness: Witness;
}

export type SpokenLine = Spoken & { line: number };

export interface RawLine {
  line: number;
  statement: string;
  signature: string;
  body: string;
}

export class LineCheck {
  readonly #bundle: Bundle;
  readonly #keys: ProofKeys;
  readonly #report: Report;
  /** The hash of each media file that a body names. */
  readonly media = new Map<string, Promise<string>>();
  /** Media is read one file at a time, however many lines are being checked at once. */
  readonly #inTurn = createQueue();

  constructor(bundle: Bundle, keys: ProofKeys, report: Report) {
    this.#bundle = bundle;
    this.#keys = keys;
    this.#report = report;
  }

  async check(raw: RawLine): Promise<ProofLine> {
    const result: ProofLine = {
      line: raw.line,
      id: await sha256(raw.statement),
      signed: false,
      withheld: raw.body === '',
    };
    try {
      result.claimed = parseStatement(raw.statement);
    } catch (error) {
      this.#report.fault('altered', `Line ${raw.line} was altered. ${expected(error).message}`, raw.line);
      return result;
    }
    const statement = result.claimed;
    const fault = (code: Fault, say: (where: string) => string): ProofLine => {
      this.#report.fault(code, say(describeLine(raw.line, statement)), raw.line);
      return result;
    };

    const key = this.#keys.key(statement.key);
    if (!key) return fault('key-swapped', (where) => `The key that ${where} names is not in the proof.`);
    if (!(await verify(key, raw.statement, raw.signature))) {
      return fault('altered', (where) => `The signature does not fit ${where}: one of them was altered.`);
    }
    const keyring = await this.#keys.keyring(statement.from.id);
    if (!keyring?.findAnywhere(statement.key))
      return fault('key-swapped', (where) => `The key that signed ${where} is not its sender’s.`);
    result.signed = true;
    if (result.withheld) return result;

    const content = await openBody(statement, raw.body).catch(expected);
    if (content instanceof Error)
      return fault('altered', (where) => `The body of ${where} fails its check. ${content.message}`);
    const media = mediaOf(content);
    if (media && this.#bundle.sizeOf(this.#bundle.pathOf(media)) === undefined) {
      return fault('file-missing', (where) => `The media of ${where} is missing.`);
    }
    if (media && (await this.#hashOf(media)) !== media.sha256) {
      return fault('media-swapped', (where) => `The media of ${where} is not the one that was signed.`);
    }
    return { ...result, content };
  }

  #hashOf(media: Media): Promise<string> {
    const path = this.#bundle.pathOf(media);
    const fits = this.#bundle.sizeOf(path) === media.size;
    const hash =
      this.media.get(path) ?? this.#inTurn(async () => (fits ? sha256(await this.#bundle.bytes(path)) : ''));
    this.media.set(path, hash);
    return fits ? hash : hash.then(() => '');
  }
}

/** The lines whose signatures hold and that have an effect, as the rules take them. */
export function spokenIn(lines: readonly ProofLine[]): SpokenLine[] {
  return lines.flatMap(({ id, line, claimed: statement, signed, content = ABSENT, dispute, void: none }) =>
    statement && signed && !none ? { id, line, statement, content, dispute } : [],
  );
}
