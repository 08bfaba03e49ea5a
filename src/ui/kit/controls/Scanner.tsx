import { useEffect, useEffectEvent, useRef, type ReactNode } from 'react';
import { messageOf } from '../../../error.ts';
import { scanQr } from '../browser/scanQr.ts';
import './qr.css';

interface Props {
  onText: (text: string) => void;
  onFailure: (problem: string) => void;
}

/** The camera is on for as long as this is rendered. */
export function Scanner({ onText, onFailure }: Props): ReactNode {
  const video = useRef<HTMLVideoElement>(null);
  const found = useEffectEvent(onText);
  const failed = useEffectEvent(onFailure);
  useEffect(() => {
    if (!video.current) return;
    const leaving = new AbortController();
    scanQr(video.current, (text) => found(text), leaving.signal).catch(
      (error: unknown) => leaving.signal.aborted || failed(messageOf(error)),
    );
    return () => leaving.abort();
  }, []);
  return <video ref={video} className="scanner" aria-label="Camera" muted playsInline />;
}
