import type { Identity } from '../../../server/app/vocabulary.ts';

/** `changed` means that the key that was compared has since been replaced or revoked. */
export function verification(me: Identity, contact: Identity): 'none' | 'verified' | 'changed' {
  const compared = me.verified[contact.id];
  if (compared === undefined) return 'none';
  return compared === contact.key?.fingerprint ? 'verified' : 'changed';
}
