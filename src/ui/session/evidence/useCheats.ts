import { Cheats } from '../../../server/app/Cheats.ts';
import { useServer } from '../live/useServer.ts';

export function useCheats(): Cheats {
  return new Cheats(useServer());
}
