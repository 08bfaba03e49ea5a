import type { Core } from '../../core/stored/Core.ts';
import { named, unknownUser } from '../../core/stored/Directory.ts';
import { toPkcs8 } from '../../crypto/anyKey.ts';
import { importSigningKey, type SigningKey } from '../../crypto/keys.ts';
import type { Party } from '../../messages/statement.ts';
import { attachKey } from './attachKey.ts';

/** The private key that a User was constructed with. */
export class GivenKey {
  readonly #text: string;
  #imported: Promise<SigningKey> | undefined;

  constructor(text: string) {
    this.#text = text;
  }

  readonly read = (): Promise<SigningKey> => (this.#imported ??= toPkcs8(this.#text).then(importSigningKey));

  /** The own user of this name, only if the key is theirs. Otherwise any key would open the one that is stored. */
  async holder(core: Core, name: string): Promise<Party> {
    const user = named(await core.directory.all(), name);
    if (!user?.local) unknownUser('sender', name);
    attachKey(core, user, await this.read());
    return { id: user.id, name: user.name };
  }
}
