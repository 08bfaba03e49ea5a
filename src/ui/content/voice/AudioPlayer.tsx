import { Pause, Play } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Note } from '../../../audio/Player.ts';
import { lengthLabel, minutesAndSeconds } from '../../../messages/duration.ts';
import { IconButton } from '../../kit/controls/Button.tsx';
import { ChatNote } from '../../session/voice/ChatNote.ts';
import { useDrawnNote } from '../../session/voice/drawnNotes.ts';
import { Unplayable } from './Unplayable.tsx';
import { usePlayback } from './usePlayback.ts';
import { Waveform } from './Waveform.tsx';
import './voice.css';

interface Props {
  note: Note;
  /** A plain file states neither its length nor its waveform. */
  media: { type: string; duration?: number; waveform?: readonly number[] };
  unheard?: boolean;
  tabIndex?: number;
  /** What stands in its place, above the reason, if the sound cannot be played. */
  fallback?: ReactNode;
  /** More controls, after the speed. */
  children?: ReactNode;
}

export function AudioPlayer({ note, media, unheard, tabIndex, fallback, children }: Props): ReactNode {
  const { playing, position, duration, rate, problem, unplayable, toggle, seek, nextRate } = usePlayback(
    note,
    media,
  );
  useDrawnNote(note.id, note instanceof ChatNote);
  const [wasPlayable] = useState(!unplayable);
  if (unplayable && fallback !== undefined)
    return (
      <Unplayable reason={problem} isNews={wasPlayable}>
        {fallback}
      </Unplayable>
    );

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
      <Waveform
        levels={media.waveform ?? []}
        duration={duration}
        position={position}
        tabIndex={tabIndex}
        onSeek={seek}
      />
      <div className="audio-tools">
        <span className="audio-time">
          {position > 0 || duration === 0 ? minutesAndSeconds(position) : lengthLabel(duration)}
          {unheard && (
            <span className="audio-unheard" role="img" aria-label="Not heard yet" title="Not heard yet" />
          )}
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
