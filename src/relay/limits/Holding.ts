import type { Depositor } from '../Mailboxes.ts';

/** An envelope of more than this is large, as every part of a parcel is. */
export const SMALL_BYTES = 32_000;

/** The least that anything counts for, since keeping track of it takes room too. */
export const LEAST_BYTES = 1000;

/** The room that one thing takes, or several that are alike. */
export interface Holding extends Depositor {
  /** Empty for parts. */
  to: string;
  /** It was left for an id that had no card here, and so may never be collected. */
  stray: boolean;
  large: boolean;
  count: number;
  bytes: number;
}

export function envelopeHolding(to: string, size: number, from: Depositor, stray: boolean): Holding {
  const { user, address } = from;
  return {
    user,
    address,
    to,
    stray,
    large: size > SMALL_BYTES,
    count: 1,
    bytes: Math.max(size, LEAST_BYTES),
  };
}

export function partHolding(size: number, from: Depositor): Holding {
  return { ...envelopeHolding('', size, from, false), large: true };
}
