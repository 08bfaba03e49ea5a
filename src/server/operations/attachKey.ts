import type { Core } from '../../core/stored/Core.ts';
import type { Identity } from '../../core/stored/Directory.ts';
import type { SigningKey } from '../../crypto/keys.ts';
import { CountersignError } from '../../error.ts';
import { quoted } from '../../messages/visible.ts';

export function attachKey({ directory }: Core, user: Identity, key: SigningKey): void {
  if (key.publicKey.fingerprint !== user.key?.fingerprint)
    throw new CountersignError('wrong-key', `This is not the current key of ${quoted(user.name)}.`);
  directory.attach(key);
}
