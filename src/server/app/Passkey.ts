import { CORE } from '../../core/stored/Core.ts';
import { VaultPasskey, type StoredPasskey } from '../../storage/passkey/VaultPasskey.ts';
import { VAULT } from '../../storage/Vault.ts';
import type { Server } from '../Server.ts';
import type { Change } from './changes.ts';

export type { StoredPasskey };

/** @internal The passkey beside the passphrase. It is apart from `DataLock`, which the first screen loads. */
export class Passkey extends VaultPasskey {
  constructor(server: Server) {
    super(server[CORE].store, server[CORE].vault);
  }

  changedBy({ settings }: Change): boolean {
    return settings.includes(VAULT);
  }
}
