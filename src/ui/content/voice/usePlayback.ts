import { useEffect, useState, useSyncExternalStore } from 'react';
import type { Note } from '../../../audio/Player.ts';
import { messageOf } from '../../../error.ts';
import { Preference, usePreference } from '../../kit/browser/preferences.ts';
import { player } from '../../session/tab/player.ts';

const RATES = [1, 1.5, 2];
const savedRate = new Preference('playback-rate');

export interface Playback {
  playing: boolean;
  position: number;
  rate: number;
  problem: string | undefined;
  toggle: () => void;
  seek: (milliseconds: number) => void;
  nextRate: () => void;
}

export function usePlayback(note: Note): Playback {
  const playing = useSyncExternalStore(player.subscribe, () => player.isPlaying(note.id));
  const position = useSyncExternalStore(player.subscribe, () => player.position(note.id));
  const saved = Number(usePreference(savedRate));
  const rate = RATES.includes(saved) ? saved : 1;
  const [problem, setProblem] = useState<string>();

  useEffect(() => player.setRate(rate), [rate]);

  function toggle(): void {
    setProblem(undefined);
    if (playing) player.pause();
    else player.play(note).catch((error: unknown) => setProblem(messageOf(error)));
  }

  return {
    playing,
    position,
    rate,
    problem,
    toggle,
    seek: (milliseconds) => player.seek(note.id, milliseconds),
    nextRate: () => savedRate.set(String(RATES[(RATES.indexOf(rate) + 1) % RATES.length])),
  };
}
