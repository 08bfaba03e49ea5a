/** Whether the evidence is as it was signed. */
export type Integrity = 'intact' | 'incomplete' | 'modified' | 'unchecked';

/** Whether there is a reason, from outside the evidence, to believe who signed it. */
export type Trust = 'trusted' | 'unknown' | 'rejected';

export interface Finding {
  code: string;
  message: string;
}

export interface Signer {
  name: string;
  fingerprint: string;
}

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
