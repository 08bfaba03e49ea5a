import type { Content } from '../../messages/body.ts';
import type { Party, Recipient, Statement } from '../../messages/statement.ts';
import type { Outcome } from '../answers.ts';
import type { Dispute } from '../history.ts';

/** The key that signed has been given up. */
export interface Doubt {
  /**
   * `disputed` if its owner's records do not stand by the statement. `unconfirmed` if they stand by that part of the
   * chain, but the forward does not show that this is the statement which stood there.
   */
  standing: 'disputed' | 'unconfirmed';
  key: Dispute['key'];
}

/** One statement in a forward, whose signature holds. The name and the time are its signer's claims. */
export interface Signing {
  id: string;
  from: Party;
  /** The fingerprint of the key that signed. */
  key: string;
  time: string;
  doubt?: Doubt;
}

export interface ForwardedAnswer extends Signing {
  answer: Outcome;
  /** Which version it answers, from 1. */
  version: number;
  /** Whether that is the newest in the forward. */
  current: boolean;
}

export interface ForwardedSigner extends Party {
  /** The fingerprints of their main history, oldest first. */
  keys: string[];
  /** Their records lead to a key that is another user's too, so trust in that key says nothing for them. */
  borrows: boolean;
}

/** The original in a forward that checks out. It is plain data. */
export interface Forwarded extends Signing {
  statement: Statement;
  /** As the author named them. A group has a `roster`, and nothing here shows who was in it. */
  to: Recipient;
  /** A text, voice or file, with the newest words. */
  content: Content;
  /** The original, then each edit. */
  versions: (Signing & { text?: string })[];
  withdrawal?: Signing;
  answers: ForwardedAnswer[];
  /** The author comes first. */
  signers: ForwardedSigner[];
}

/** `fault` is a sentence about the forward, for a person. */
export type ForwardCheck = { original: Forwarded; fault?: never } | { fault: string; original?: never };
