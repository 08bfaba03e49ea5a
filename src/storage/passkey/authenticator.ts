import { Decrypter, Encrypter, webauthn } from 'age-encryption';
import { toBytes, type Bytes } from '../../crypto/bytes.ts';
import { CountersignError, messageOf } from '../../error.ts';

const LACKS_PRF = 'lacks the encryption feature (PRF)';

/** A secret that only one passkey opens. */
export interface Wrapped {
  /** Age's name for the credential. It is not secret. */
  identity: string;
  /** An age file. */
  dataKey: Bytes;
}

/** Prompts twice: to make the passkey, and to use it. Age requires user verification for both. */
export async function wrapWithNewPasskey(raw: Bytes, keyName: string): Promise<Wrapped> {
  const identity = await webauthn.createCredential({ keyName }).catch((cause: unknown) => {
    throw notAdded(cause, lacksPrf(cause) ? keyName : undefined);
  });
  const encrypter = new Encrypter();
  encrypter.addRecipient(new webauthn.WebAuthnRecipient({ identity }));
  const file = await encrypter.encrypt(raw).catch((cause: unknown) => {
    throw notAdded(cause, keyName);
  });
  return { identity, dataKey: toBytes(file) };
}

export async function unwrapWithPasskey({ identity, dataKey }: Wrapped): Promise<Uint8Array> {
  try {
    const decrypter = new Decrypter();
    decrypter.addIdentity(new webauthn.WebAuthnIdentity({ identity }));
    return await decrypter.decrypt(dataKey);
  } catch (cause) {
    throw notUnlocked(cause);
  }
}

/** `leftOver` names a passkey that was made all the same. Age gives no way to take it back. */
function notAdded(cause: unknown, leftOver: string | undefined): CountersignError {
  const tidy = leftOver ? ` If your device saved “${leftOver}”, you can delete it there.` : '';
  if (lacksPrf(cause)) {
    const message = `This passkey ${LACKS_PRF}, so nothing was changed. Try another password manager or security key.${tidy}`;
    return new CountersignError('passkey-unsupported', message, { cause });
  }
  const why = wasRefused(cause)
    ? 'The prompt was closed, or your device could not check your fingerprint, face or PIN.'
    : `The browser said: ${messageOf(cause)}`;
  return new CountersignError('passkey-failed', `No passkey was added. ${why}${tidy}`, { cause });
}

function notUnlocked(cause: unknown): CountersignError {
  // A synced passkey can have PRF on one device and lack it on another.
  if (lacksPrf(cause)) {
    const message = `The device that answered ${LACKS_PRF}. Try another, or enter the passphrase.`;
    return new CountersignError('passkey-unsupported', message, { cause });
  }
  return new CountersignError('passkey-failed', whyNotUnlocked(cause), { cause });
}

function whyNotUnlocked(cause: unknown): string {
  if (wasRefused(cause))
    return 'The passkey was not confirmed, or is not on this device. Try again, or enter the passphrase.';
  if (cause instanceof DOMException)
    return `The browser could not ask for the passkey. Enter the passphrase. (${cause.message})`;
  return 'That passkey does not open this data. Enter the passphrase, then remove the passkey in Settings and add it again.';
}

/** Age's errors have no codes. */
function lacksPrf(cause: unknown): boolean {
  return /PRF (extension not available|result)/.test(messageOf(cause));
}

/** For privacy, browsers give one error for a closed prompt, a time-out, a failed check and a missing passkey. */
function wasRefused(cause: unknown): boolean {
  return cause instanceof DOMException && ['NotAllowedError', 'AbortError'].includes(cause.name);
}
