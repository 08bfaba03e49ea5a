/** Whether the evidence is as it was signed. */
export type Integrity = 'intact' | 'incomplete' | 'modified' | 'unchecked';

/** Whether there is a reason, from outside the evidence, to believe who signed it. */
export type Trust = 'trusted' | 'unknown' | 'rejected';

/** One thing that a check found: a stable `code`, and a sentence for a person. */
export interface Finding {
  code: string;
  message: string;
  /** In a proof, the line of `statements.jsonl` that it concerns, from 1. */
  line?: number;
}

/** Someone whose signature is in the evidence. The name is only their claim. */
export interface Signer {
  name: string;
  fingerprint: string;
  trusted: boolean;
  /** Of a trusted signer: the fingerprint, given from outside the evidence, that vouches for them. */
  trustedThrough?: string;
  /** The trusted authority whose certificate vouches for this key. */
  certifiedBy?: string;
  /** In a document: which part this signature covers, in words. */
  covers?: string;
  /** When the signer says that they signed, in ISO 8601. */
  claimedTime?: string;
  /** When a timestamp says that the signature existed. A finding says whether its authority is trusted. */
  timestampedTime?: string;
}

/** The outcome of a check. Read the findings even if it is intact and trusted. */
export interface Verdict {
  kind: string;
  integrity: Integrity;
  trust: Trust;
  signers: Signer[];
  findings: Finding[];
}

export function findingOf({ code, message }: Finding): Finding {
  return { code, message };
}

export function hasFinding({ findings }: Verdict, ...anyOf: string[]): boolean {
  return findings.some(({ code }) => anyOf.includes(code));
}

/** Why a signer is trusted, as words that the fingerprint in `trustedThrough` can follow. */
export function whyTrusted({
  fingerprint,
  trustedThrough,
  certifiedBy,
}: Omit<Signer, 'name' | 'trusted'>): string {
  if (trustedThrough === fingerprint) return 'you trust this very key';
  return certifiedBy
    ? 'it was certified under a key that you trust:'
    : 'it is tied to another key, which you trust:';
}
