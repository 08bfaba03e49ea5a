import { Account } from '../../../server/app/Account.ts';
import type { Identity } from '../../../server/app/vocabulary.ts';
import { useServer } from '../live/useServer.ts';

export function useAccount(me: Identity): Account {
  return new Account(useServer(), me);
}
