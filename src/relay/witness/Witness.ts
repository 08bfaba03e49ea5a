import type { TimeStampReq } from '@peculiar/asn1-tsp';

/** Whoever dates hashes for a relay: the relay itself, or an outside authority. */
export interface Witness {
  /** As PEM, if the relay holds its key. */
  readonly certificate?: string;
  /** Gives an RFC 3161 response, which may be a rejection. What it throws is logged, so holds no secret. */
  respond(request: TimeStampReq): Uint8Array | Promise<Uint8Array>;
  close?(): void;
}
