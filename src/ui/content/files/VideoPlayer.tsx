import { Play } from 'lucide-react';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import { toBytes } from '../../../crypto/bytes.ts';
import { messageOf } from '../../../error.ts';
import { shortName } from '../../kit/format/shownName.ts';
import type { FileProps } from './PlainFile.tsx';
import './video.css';

const UNPLAYABLE = 'This video is damaged, or this browser cannot play its format.';
const SOUND_ONLY = 'This video has no picture that this browser can show, so only its sound plays.';

/** Reads nothing of the file until it is asked to play. It goes away if it cannot, and `onFailure` is told why. */
export function VideoPlayer(props: FileProps & { onFailure: (reason: string) => void }): ReactNode {
  const { media, load, tabIndex, onFailure } = props;
  const video = useRef<HTMLVideoElement>(null);
  const [phase, setPhase] = useState<'idle' | 'loading' | 'sound' | 'failed'>('idle');
  const [file, setFile] = useState<Blob>();

  useEffect(() => {
    const element = video.current;
    if (!file || !element) return;
    const url = (element.src = URL.createObjectURL(file));
    // The button that had the focus is gone.
    if (document.activeElement === document.body) element.focus({ preventScroll: true });
    return () => URL.revokeObjectURL(url);
  }, [file]);

  function fail(reason: string): void {
    video.current?.closest<HTMLElement>('[tabindex]:not(video)')?.focus({ preventScroll: true });
    setPhase('failed');
    onFailure(reason);
  }

  function start(): void {
    if (phase !== 'idle') return;
    setPhase('loading');
    load().then(
      (bytes) => setFile(new Blob([toBytes(bytes)], { type: media.type.split(';')[0] })),
      (error: unknown) => fail(messageOf(error)),
    );
  }

  function onLoaded(): void {
    if (video.current?.videoWidth !== 0) return;
    setPhase('sound');
    onFailure(SOUND_ONLY);
  }

  if (phase === 'failed') return null;
  const name = shortName(media.name);
  return file ? (
    <video
      ref={video}
      className="video"
      data-sound={phase === 'sound' || undefined}
      aria-label={name}
      tabIndex={tabIndex}
      controls
      controlsList="nodownload"
      autoPlay
      playsInline
      onLoadedMetadata={onLoaded}
      onError={() => fail(UNPLAYABLE)}
    />
  ) : (
    <button
      type="button"
      className="video"
      aria-label={`Play ${name}`}
      aria-busy={phase === 'loading'}
      tabIndex={tabIndex}
      onClick={start}
    >
      {phase === 'loading' ? 'Checking…' : <Play aria-hidden />}
    </button>
  );
}
