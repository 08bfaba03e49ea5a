import { Authority } from '../../../server/app/Authority.ts';
import type { Identity } from '../../../server/app/vocabulary.ts';
import { useServer } from '../live/useServer.ts';

export function useAuthority(me: Identity): Authority {
  return new Authority(useServer(), me);
}
