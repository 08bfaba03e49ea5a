import { useEffect, useState, type ReactNode } from 'react';
import type { Recorder } from '../../../audio/Recorder.ts';
import { minutesAndSeconds } from '../../../messages/duration.ts';
import { Bars } from '../../content/voice/Waveform.tsx';

const BARS = 160;
const TICK_MS = 70;

/** The timer, and the microphone's level scrolling past. */
export function LiveLevel({ recorder }: { recorder: Recorder }): ReactNode {
  const [{ levels, elapsed }, setReading] = useState(() => ({
    levels: Array.from({ length: BARS }, () => 0),
    elapsed: recorder.elapsed(),
  }));

  useEffect(() => {
    const timer = setInterval(() => {
      // The square root lifts ordinary speech, which sits far below full scale.
      const level = Math.min(255, Math.round(Math.sqrt(recorder.level()) * 440));
      setReading((last) => ({ levels: [...last.levels.slice(1), level], elapsed: recorder.elapsed() }));
    }, TICK_MS);
    return () => clearInterval(timer);
  }, [recorder]);

  return (
    <div className="live-level">
      <span className="live-time" role="timer" aria-label="Recorded so far">
        {minutesAndSeconds(elapsed)}
      </span>
      <div className="live-bars">
        <Bars levels={levels} lit={BARS} />
      </div>
    </div>
  );
}
