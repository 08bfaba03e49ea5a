import { Account } from '../../../server/app/Account.ts';
import type { Identity, KeyOptions } from '../../../server/app/vocabulary.ts';
import { User } from '../../../server/User.ts';
import { useServer } from '../live/useServer.ts';

export interface OwnKey {
  /** As PKCS#8 PEM. */
  read: () => Promise<string>;
  replace: (next: KeyOptions) => Promise<void>;
  /** With `goOn`, a new key takes over. */
  revoke: (fingerprint: string, how: { goOn: boolean }) => Promise<void>;
}

export function useOwnKey(me: Identity): OwnKey {
  const server = useServer();
  const account = new Account(server, me);
  return {
    read: () => account.privateKey(),
    replace: (next) => User.of(server, me).replaceKey(next),
    revoke: (fingerprint, how) => account.revokeKey(fingerprint, how),
  };
}
