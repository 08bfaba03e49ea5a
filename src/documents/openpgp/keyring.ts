import type { Key, SignaturePacket } from 'openpgp';
import { toBytes } from '../../crypto/bytes.ts';
import { visible } from '../../messages/visible.ts';
import { blocksOf, type Block } from './armour.ts';
import { isKey, isRevocation } from './contents.ts';
import { ANY_TIME, lenientConfig, library } from './library.ts';
import { fullAllowance } from './limits.ts';
import { packetsOf } from './packets.ts';

export interface KeyFile {
  keys: Key[];
  /** Revocation certificates, which come apart from their keys. */
  revocations: SignaturePacket[];
}

/** Members that the library's types leave out. */
export type WholeKey = Key & {
  directSignatures: SignaturePacket[];
  getPrimarySelfSignature(...args: Parameters<Key['getPrimaryUser']>): Promise<SignaturePacket>;
};

export async function keyFileOf(blocks: Block[]): Promise<KeyFile> {
  const { readKeys, readSignature } = await library();
  const file: KeyFile = { keys: [], revocations: [] };
  const allowance = fullAllowance();
  for (const { packets } of blocks) {
    const [first] = packetsOf(packets, allowance);
    if (first && isKey(first))
      file.keys.push(...(await readKeys({ binaryKeys: packets })).map((key) => key.toPublic()));
    else if (first && isRevocation(first))
      file.revocations.push(...(await readSignature({ binarySignature: packets })).packets);
  }
  return file;
}

/** A key that cannot be read is left out. A signature that needs it then says so. */
export async function keyringOf(armoured: string[]): Promise<Key[]> {
  const read = async (text: string): Promise<KeyFile> => keyFileOf(blocksOf(toBytes(text)).blocks);
  const results = await Promise.allSettled(armoured.map(read));
  return merged(results.flatMap((result) => (result.status === 'fulfilled' ? [result.value] : [])));
}

/**
 * One key for each fingerprint, with the signatures of all its copies. Each is verified when it is used.
 * The library's `update` depends on the date, and lets an unverified binding replace a good one.
 */
export function merged(files: KeyFile[]): Key[] {
  const keys = new Map<string, Key>();
  for (const copy of files.flatMap((file) => file.keys)) {
    const key = keys.get(copy.getFingerprint());
    if (key) absorb(key as WholeKey, copy as WholeKey);
    else keys.set(copy.getFingerprint(), copy);
  }
  for (const revocation of files.flatMap((file) => file.revocations))
    for (const key of keys.values())
      if (revocation.issuerKeyID.equals(key.getKeyID())) key.revocationSignatures.push(revocation);
  return [...keys.values()];
}

function absorb(key: WholeKey, copy: WholeKey): void {
  key.revocationSignatures.push(...copy.revocationSignatures);
  key.directSignatures.push(...copy.directSignatures);
  for (const user of copy.users) {
    const known = key.users.find((each) => each.userID?.userID === user.userID?.userID);
    known?.selfCertifications.push(...user.selfCertifications);
    known?.revocationSignatures.push(...user.revocationSignatures);
    if (!known) key.users.push(user);
  }
  for (const subkey of copy.subkeys) {
    const known = key.subkeys.find((each) => each.getFingerprint() === subkey.getFingerprint());
    known?.bindingSignatures.push(...subkey.bindingSignatures);
    known?.revocationSignatures.push(...subkey.revocationSignatures);
    if (!known) key.subkeys.push(subkey);
  }
}

/** Only a name that the key itself has signed. */
export async function nameOf(key: Key): Promise<string> {
  const primary = await key.getPrimaryUser(ANY_TIME, undefined, await lenientConfig()).catch(() => undefined);
  const name = primary?.user.userID?.userID.replace(/[\n\t]/g, ' ').trim();
  return name ? visible(name) : `Key ${key.getKeyID().toHex().toUpperCase()}`;
}
