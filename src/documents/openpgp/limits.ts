import { Unsupported } from '../Examination.ts';

export const MB = 1_000_000;

export const LIMITS = {
  blocks: 100,
  signatures: 16,
  /** Packets, and the pieces that a streamed packet comes in. */
  packets: 250_000,
  signatureBytes: 200_000,
  unpackedBytes: 100 * MB,
  /** Lower, because the library reads the packets in BZip2 data before we can count them. */
  bzip2Bytes: 1 * MB,
  cleartextBytes: 10 * MB,
  keyFileBytes: 10 * MB,
};

/** What one file may still use, over all its blocks. */
export interface Allowance {
  signatures: number;
  packets: number;
  unpackedBytes: number;
  bzip2Bytes: number;
}

export const fullAllowance = (): Allowance => ({ ...LIMITS });

export class OverLimit extends Unsupported {
  constructor(limit: string) {
    super(`This file has more than ${limit}, which is the limit.`);
  }
}
