import { whyTrusted, type Signer } from '../../../messages/verdict.ts';
import { quoted } from '../../../messages/visible.ts';
import type { Identity } from '../../../server/app/vocabulary.ts';

/** Where the person's trust comes from. */
export interface Vouchers {
  me: Identity | undefined;
  users: readonly Identity[];
  /** Fingerprints that were pasted or chosen on this page. */
  given: readonly string[];
}

/** Why a signer is trusted, as a sentence. If the key that vouches is another, its fingerprint is to follow. */
export function trustReason(signer: Signer, vouchers: Vouchers): string | undefined {
  const { fingerprint, trustedThrough, certifiedBy } = signer;
  if (!trustedThrough) return undefined;
  const key = keyInWords(trustedThrough, vouchers);
  if (trustedThrough === fingerprint)
    return `Trusted because ${key ? `this is ${key}` : whyTrusted(signer)}.`;
  if (certifiedBy)
    return `Trusted because the authority ${quoted(certifiedBy)} certified it, and you trust ${key ?? 'this key'}:`;
  return `Trusted because ${key ? `a signed change of key ties it to ${key}:` : whyTrusted(signer)}`;
}

function keyInWords(key: string, { me, users, given }: Vouchers): string | undefined {
  if (me?.keyring?.find(key)) return 'your own key';
  // By the key that was compared, since another user's history can also lead to it.
  const contact = users.find(({ id }) => me?.verified[id] === key);
  if (contact) return `the key that you confirmed for your contact ${quoted(contact.name)}`;
  return given.includes(key) ? 'the key that you gave' : undefined;
}
