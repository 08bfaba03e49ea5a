import type { SigningKey } from '../crypto/keys.ts';
import { sign, verify } from '../crypto/signature.ts';
import { toCanonical } from '../messages/canonical.ts';
import type { Keyring } from '../messages/Keyring.ts';

const passText = (user: string, contact: string): string =>
  toCanonical({ v: 'countersign-pass/1', user, contact });

/** A user's word that someone is their contact. The contact keeps it, and shows it if a restore makes the user forget. */
export function signPass(key: SigningKey, user: string, contact: string): Promise<string> {
  return sign(key, passText(user, contact));
}

/** Whoever stole a key could have made one, so a revoked key's do not count. */
export async function isPassOf(keyring: Keyring, contact: string, pass: string): Promise<boolean> {
  for (const key of keyring.keys.toReversed())
    if (
      keyring.status(key.fingerprint) !== 'revoked' &&
      (await verify(key, passText(keyring.user, contact), pass))
    )
      return true;
  return false;
}
