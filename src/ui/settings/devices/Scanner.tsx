import { useEffect, useEffectEvent, useRef, type ReactNode } from 'react';
import { scanQr } from '../../kit/browser/scanQr.ts';
import './devices.css';

interface Props {
  onText: (text: string) => void;
  onFailure: () => void;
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
      () => leaving.signal.aborted || failed(),
    );
    return () => leaving.abort();
  }, []);
  return <video ref={video} className="scanner" aria-label="Camera" muted playsInline />;
}
