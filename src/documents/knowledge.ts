import type { Bytes } from '../crypto/bytes.ts';

/** What a person knows from outside the evidence. It is plain data, and so can cross to a worker. */
export interface Knowledge {
  /** Of trusted keys, in lower-case hex: SHA-256 of the SPKI, or an OpenPGP fingerprint. */
  fingerprints: string[];
  /** Trusted certificates, as DER. */
  anchors: Bytes[];
  /** Certificates that may complete a path, but are not trusted themselves. */
  certificates: Bytes[];
  crls: Bytes[];
  /** Armoured public keys. One is trusted only if its fingerprint is listed too. */
  openPgpKeys: string[];
  /** By fingerprint: the user whose key it is. */
  holders?: Record<string, string>;
  /** Fingerprints of keys that their owners have revoked. A certificate of one is no anchor, and its signatures are rejected. */
  revokedKeys?: string[];
}

export function together(...parts: readonly Partial<Knowledge>[]): Knowledge {
  return {
    fingerprints: parts.flatMap(({ fingerprints = [] }) => fingerprints),
    anchors: parts.flatMap(({ anchors = [] }) => anchors),
    certificates: parts.flatMap(({ certificates = [] }) => certificates),
    crls: parts.flatMap(({ crls = [] }) => crls),
    openPgpKeys: parts.flatMap(({ openPgpKeys = [] }) => openPgpKeys),
    holders: Object.fromEntries(parts.flatMap(({ holders = {} }) => Object.entries(holders))),
    revokedKeys: parts.flatMap(({ revokedKeys = [] }) => revokedKeys),
  };
}
