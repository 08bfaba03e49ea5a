import { CirclePause, Mic, SendHorizontal, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { AudioPlayer } from '../../content/voice/AudioPlayer.tsx';
import { IconButton } from '../../kit/controls/Button.tsx';
import type { LazyVoiceState } from '../../session/drafts/LazyVoiceDraft.ts';
import type { VoiceDraft } from '../../session/drafts/VoiceDraft.ts';
import { LiveLevel } from './LiveLevel.tsx';
import './recording.css';

export { HoldBar } from './HoldBar.tsx';

export function RecordingBar({ draft, state }: { draft: VoiceDraft; state: LazyVoiceState }): ReactNode {
  const { phase, recorder, preview } = state;
  const recording = phase === 'recording';
  return (
    <>
      <IconButton
        icon={Trash2}
        label="Discard recording"
        disabled={phase === 'sending'}
        onClick={() => draft.discard()}
      />
      <div className="recording-sound">
        {recording && recorder && <LiveLevel recorder={recorder} />}
        {!recording && preview && (
          <AudioPlayer
            note={{ id: preview.id, type: preview.type, load: () => Promise.resolve(preview.bytes) }}
            media={preview}
          />
        )}
      </div>
      {(recording || phase === 'paused') && (
        <IconButton
          icon={recording ? CirclePause : Mic}
          label={recording ? 'Pause recording' : 'Resume recording'}
          // It appears under the pointer, where the second half of a double click on Record would land.
          onClick={({ detail }) => detail < 2 && (recording ? draft.pause() : draft.resume())}
        />
      )}
      <IconButton
        icon={SendHorizontal}
        label="Send voice message"
        tone="primary"
        autoFocus
        aria-disabled={phase === 'sending'}
        // It takes the focus from Record, on which Enter may still be held down.
        onKeyDown={(event) => event.repeat && event.key !== 'Tab' && event.preventDefault()}
        onClick={() => draft.send()}
      />
      <span className="visually-hidden" role="status">
        {{ recording: 'Recording', paused: 'Recording paused' }[phase as string]}
      </span>
    </>
  );
}
