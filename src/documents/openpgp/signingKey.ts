import type { AnyKeyPacket, Key, KeyID, SignaturePacket, Subkey } from 'openpgp';
import { ANY_TIME, lenientConfig, library } from './library.ts';

export interface SigningKey {
  primary: Key;
  /** The primary key's own, or its subkey's. */
  packet: AnyKeyPacket;
  subkey?: { binding: SignaturePacket; revocations: SignaturePacket[] };
}

/** Anyone can append a subkey to a key, so one counts only if each of the two has signed the other. */
export async function signingKeysFor(id: KeyID, keyring: Key[]): Promise<SigningKey[]> {
  const found: SigningKey[] = [];
  for (const primary of keyring) {
    if (primary.getKeyID().equals(id)) found.push({ primary, packet: primary.keyPacket });
    const copies = primary.subkeys.filter((each) => each.getKeyID().equals(id));
    const revocations = copies.flatMap((each) => each.revocationSignatures);
    for (const subkey of copies) {
      const binding = await bindingOf(primary, subkey);
      if (binding) found.push({ primary, packet: subkey.keyPacket, subkey: { binding, revocations } });
    }
  }
  return found;
}

async function bindingOf(primary: Key, subkey: Subkey): Promise<SignaturePacket | undefined> {
  const { subkeyBinding, keyBinding } = (await library()).enums.signature;
  const pair = { key: primary.keyPacket, bind: subkey.keyPacket };
  const newestFirst = subkey.bindingSignatures.toSorted((a, b) => Number(b.created) - Number(a.created));
  for (const binding of newestFirst) {
    if (!(await holds(binding, primary.keyPacket, subkeyBinding, pair))) continue;
    const consent = binding.embeddedSignature;
    return consent && (await holds(consent, subkey.keyPacket, keyBinding, pair)) ? binding : undefined;
  }
  return undefined;
}

/** Whether a signature over a key is of this type and holds, whatever the date. */
export async function holds(
  signature: SignaturePacket,
  signer: AnyKeyPacket,
  type: NonNullable<SignaturePacket['signatureType']>,
  over: { key: AnyKeyPacket; bind?: AnyKeyPacket },
): Promise<boolean> {
  if (signature.signatureType !== type) return false;
  return signature.verify(signer, type, over, ANY_TIME, false, await lenientConfig()).then(
    () => true,
    () => false,
  );
}
