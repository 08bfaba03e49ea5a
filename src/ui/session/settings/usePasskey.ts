import { Passkey, type StoredPasskey } from '../../../server/app/Passkey.ts';
import { useLive } from '../live/useLive.ts';
import { useServer } from '../live/useServer.ts';
import { useLock } from './Lock.ts';

export type { StoredPasskey };

export interface LivePasskey {
  stored: StoredPasskey | undefined;
  add: (passphrase: string, name: string) => Promise<void>;
  remove: () => Promise<void>;
  unlock: () => Promise<void>;
}

/** Nothing until the store has been read. */
export function usePasskey(): LivePasskey | undefined {
  const { lock } = useLock();
  const passkey = new Passkey(useServer());
  const read = useLive(
    'passkey',
    async () => ({ stored: await passkey.stored() }),
    (change) => passkey.changedBy(change),
  );
  return (
    read && {
      stored: read.stored,
      add: (passphrase, name) => passkey.add(passphrase, name),
      remove: () => passkey.remove(),
      unlock: () => passkey.unlock().then(() => lock.refresh()),
    }
  );
}
