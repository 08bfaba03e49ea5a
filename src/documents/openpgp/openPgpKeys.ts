import { toBytes } from '../../crypto/bytes.ts';
import { CountersignError } from '../../error.ts';
import { blocksOf } from './armour.ts';
import { keyFileOf, merged, nameOf, type KeyFile } from './keyring.ts';
import { library } from './library.ts';
import { LIMITS, MB, OverLimit } from './limits.ts';

export interface OpenPgpKey {
  armoured: string;
  fingerprint: string;
  name: string;
}

const DAMAGED = 'This OpenPGP key is damaged, or of a kind that cannot be read here. Export it again.';
const NO_KEY = 'This file holds no OpenPGP key.';
const REVOCATION_ONLY =
  'This is a revocation certificate without its key. Import it into GnuPG, then export the key again.';

/** The public half of every key in an armoured or binary key file. */
export async function readOpenPgpKeys(bytes: Uint8Array): Promise<OpenPgpKey[]> {
  // A library that fails to load must not be taken for a damaged key.
  await library();
  const file = await readKeyFile(bytes);
  if (file.keys.length === 0)
    throw new CountersignError('invalid-key', file.revocations.length > 0 ? REVOCATION_ONLY : NO_KEY);
  return Promise.all(
    merged([file]).map(async (key) => {
      // Other people's certifications are never used, and can run to megabytes.
      for (const user of key.users) user.otherCertifications = [];
      return { armoured: key.armor(), fingerprint: key.getFingerprint(), name: await nameOf(key) };
    }),
  );
}

async function readKeyFile(bytes: Uint8Array): Promise<KeyFile> {
  try {
    if (bytes.length > LIMITS.keyFileBytes) throw new OverLimit(`${LIMITS.keyFileBytes / MB} MB`);
    const { blocks, damaged } = blocksOf(toBytes(bytes));
    if (damaged) throw new Error('A block cannot be read.');
    return await keyFileOf(blocks);
  } catch (cause) {
    throw new CountersignError('invalid-key', cause instanceof OverLimit ? cause.message : DAMAGED, {
      cause,
    });
  }
}
