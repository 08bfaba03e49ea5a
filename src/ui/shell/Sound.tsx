import { useEffect, useState, type ReactNode } from 'react';
import type { Identity } from '../../server/app/vocabulary.ts';
import { usePath } from '../kit/browser/address.ts';
import { onDemand } from '../kit/controls/onDemand.tsx';
import { silence, sounding } from '../session/tab/sound.ts';
import { heardSince } from '../session/voice/heardSince.ts';

const NowPlaying = onDemand(async () => (await import('./NowPlaying.tsx')).NowPlaying, WithoutBar);

/** What plays belongs to one user's unlocked app, and ends with it. */
export function Sound({ me }: { me: Identity }): ReactNode {
  const [used, setUsed] = useState(false);
  useEffect(() => {
    heardSince();
    return sounding.add(() => setUsed(true));
  }, []);
  useEffect(() => () => silence.tell(), [me.id]);
  return used && <NowPlaying me={me} />;
}

/** If the bar's code cannot be had, a note must not play on out of reach. */
function WithoutBar(): ReactNode {
  const path = usePath();
  useEffect(() => () => silence.tell(), [path]);
  return null;
}
