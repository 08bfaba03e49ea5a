import { ChevronLeft, ChevronUp, Lock, Mic, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Recorder } from '../../../audio/Recorder.ts';
import { LiveLevel } from './LiveLevel.tsx';

/** Covers the composer's row while the microphone is held down. */
export function HoldBar({ recorder, hold }: { recorder: Recorder; hold: 'send' | 'cancel' }): ReactNode {
  const cancels = hold === 'cancel';
  return (
    <div className="hold-bar" data-hold={hold}>
      <LiveLevel recorder={recorder} />
      <p className="hold-hint" role="status">
        {!cancels && <ChevronLeft aria-hidden />}
        {cancels ? 'Release to cancel' : 'Slide to cancel'}
      </p>
      <span className="hold-knob" aria-hidden>
        {cancels ? <Trash2 /> : <Mic />}
      </span>
      {!cancels && (
        <span className="hold-lock" role="img" aria-label="Slide up to lock">
          <Lock aria-hidden />
          <ChevronUp aria-hidden />
        </span>
      )}
    </div>
  );
}
