import type { Finding } from '../../messages/verdict.ts';
import { quoted } from '../../messages/visible.ts';
import type { Certificate } from './Certificate.ts';

/** What each problem does to trust, on a path that reaches a trusted certificate. */
export const EFFECTS = {
  expired: 'rejected',
  'not-yet-valid': 'rejected',
  revoked: 'rejected',
  'bad-certificate-signature': 'rejected',
  'issuer-not-allowed': 'rejected',
  'wrong-key-usage': 'rejected',
  'unknown-issuer': 'unknown',
  'revocation-unknown': 'unknown',
  unsupported: 'unknown',
} as const;

export interface Problem extends Finding {
  code: keyof typeof EFFECTS;
}

export function problem(code: Problem['code'], { name }: Certificate, predicate: string): Problem {
  return { code, message: `The certificate of ${quoted(name)} ${predicate}.` };
}
