import { Mic } from 'lucide-react';
import type { PointerEvent, ReactNode } from 'react';
import { IconButton } from '../../kit/controls/Button.tsx';
import type { Composing } from '../../session/drafts/useComposing.ts';
import { followHold } from './followHold.ts';
import { HoldBar, RecordingBar } from './voiceBars.tsx';

/** It stays in the page while it is held, under the bar, since a touch does not reliably outlive its target. */
export function RecordButton({
  composing: { recording, voice },
  spare,
}: {
  composing: Composing;
  /** It gives way where room is short. */
  spare: boolean;
}): ReactNode {
  function record(): void {
    recording.record();
    RecordingBar.preload();
  }

  function onPointerDown(event: PointerEvent<HTMLElement>): void {
    if (event.button !== 0 || !event.isPrimary || voice.phase !== 'idle') return;
    record();
    followHold(event.nativeEvent, event.currentTarget, recording);
  }

  return (
    <>
      <IconButton
        className={spare ? 'record composer-spare' : 'record'}
        icon={Mic}
        label="Record voice message"
        aria-disabled={voice.phase === 'starting'}
        onPointerDown={onPointerDown}
        onClick={record}
        onContextMenu={(event) => voice.hold && event.preventDefault()}
      />
      {voice.hold && voice.recorder && <HoldBar recorder={voice.recorder} hold={voice.hold} />}
    </>
  );
}
