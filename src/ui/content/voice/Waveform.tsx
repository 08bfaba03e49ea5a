import type { KeyboardEvent, ReactNode } from 'react';
import { lengthLabel, minutesAndSeconds } from '../../../messages/duration.ts';

const FLAT: readonly number[] = Array.from({ length: 48 }, () => 40);
const STEPS: Partial<Record<string, number>> = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1 };

interface Props {
  levels: readonly number[];
  duration: number;
  position: number;
  tabIndex?: number;
  onSeek: (milliseconds: number) => void;
}

/** Bars drawn under a native slider, which brings dragging, touch and its role. */
export function Waveform({ levels, duration, position, tabIndex, onSeek }: Props): ReactNode {
  const bars = levels.length > 0 ? levels : FLAT;

  function onKeyDown(event: KeyboardEvent): void {
    const step = STEPS[event.key];
    if (!step) return;
    event.preventDefault();
    onSeek(Math.max(0, Math.min(duration, position + step * (duration > 30_000 ? 5000 : 1000))));
  }

  return (
    <div className="waveform">
      <Bars levels={bars} lit={duration > 0 ? Math.ceil((position / duration) * bars.length) : 0} />
      <input
        type="range"
        aria-label="Position"
        aria-valuetext={`${minutesAndSeconds(position)} of ${lengthLabel(duration)}`}
        max={duration}
        value={position}
        tabIndex={tabIndex}
        onChange={({ target }) => onSeek(Number(target.value))}
        onKeyDown={onKeyDown}
      />
    </div>
  );
}

/** Levels run from 0 to 255. The first `lit` bars are drawn at full strength. */
export function Bars({ levels, lit }: { levels: readonly number[]; lit: number }): ReactNode {
  const path = (from: number, to: number): string =>
    levels
      .slice(from, to)
      .map((level, index) => `M${from + index + 0.5} ${128 - level / 2}v${level}`)
      .join('');
  return (
    <svg className="bars" viewBox={`0 -16 ${levels.length} 288`} preserveAspectRatio="none" aria-hidden>
      <path d={path(0, lit)} />
      <path d={path(lit, levels.length)} className="unlit" />
    </svg>
  );
}
