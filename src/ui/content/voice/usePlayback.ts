import { useEffect, useSyncExternalStore } from 'react';
import type { Note } from '../../../audio/Player.ts';
import { CountersignError, messageOf } from '../../../error.ts';
import { Preference, usePreference } from '../../kit/browser/preferences.ts';
import { player } from '../../session/tab/player.ts';

const RATES = [1, 1.5, 2];
const savedRate = new Preference('playback-rate');

export interface Playback {
  playing: boolean;
  position: number;
  /** 0 for a file that has not been played yet. */
  duration: number;
  rate: number;
  problem: string | undefined;
  /** The problem is the sound itself, so trying again will not help. */
  unplayable: boolean;
  toggle: () => void;
  seek: (milliseconds: number) => void;
  nextRate: () => void;
}

export function usePlayback(note: Note, media: { type: string; duration?: number }): Playback {
  const playing = useSyncExternalStore(player.subscribe, () => player.isPlaying(note.id));
  const position = useSyncExternalStore(player.subscribe, () => player.position(note.id));
  const measured = useSyncExternalStore(player.subscribe, () => player.duration(note.id));
  const problem = useSyncExternalStore(player.subscribe, () => player.problem(note.id));
  const saved = Number(usePreference(savedRate));
  const rate = RATES.includes(saved) ? saved : 1;

  useEffect(() => player.setRate(rate), [rate]);

  return {
    playing,
    position,
    duration: media.duration ?? measured ?? 0,
    rate,
    problem: problem === undefined ? undefined : messageOf(problem),
    unplayable: problem instanceof CountersignError && problem.code === 'unreadable-audio',
    toggle: () => (playing ? player.pause() : void player.play(note)),
    seek: (milliseconds) => player.seek(note, milliseconds),
    nextRate: () => savedRate.set(String(RATES[(RATES.indexOf(rate) + 1) % RATES.length])),
  };
}
