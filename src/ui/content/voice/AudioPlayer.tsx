import { Pause, Play } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Note } from '../../../audio/Player.ts';
import { lengthLabel, minutesAndSeconds } from '../../../messages/duration.ts';
import { IconButton } from '../../kit/controls/Button.tsx';
import { usePlayback } from './usePlayback.ts';
import { Waveform } from './Waveform.tsx';
import './voice.css';

interface Props {
  note: Note;
  duration: number;
  waveform: readonly number[];
  tabIndex?: number;
  /** More controls, after the speed. */
  children?: ReactNode;
}

export function AudioPlayer({ note, duration, waveform, tabIndex, children }: Props): ReactNode {
  const { playing, position, rate, problem, toggle, seek, nextRate } = usePlayback(note);
  return (
    <div className="audio-player">
      <IconButton
        className="audio-play"
        tone="primary"
        icon={playing ? Pause : Play}
        label={playing ? 'Pause' : 'Play'}
        tabIndex={tabIndex}
        onClick={toggle}
      />
      <Waveform levels={waveform} duration={duration} position={position} tabIndex={tabIndex} onSeek={seek} />
      <div className="audio-tools">
        <span className="audio-time">
          {position > 0 ? minutesAndSeconds(position) : lengthLabel(duration)}
        </span>
        <button
          type="button"
          className="audio-rate"
          aria-label={`Speed ${rate}×`}
          tabIndex={tabIndex}
          onClick={nextRate}
        >
          {rate}×
        </button>
        {children}
      </div>
      {problem && (
        <p className="audio-problem" role="alert">
          {problem}
        </p>
      )}
    </div>
  );
}
