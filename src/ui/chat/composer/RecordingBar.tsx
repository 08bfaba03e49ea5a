import { CirclePause, Mic, SendHorizontal, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { AudioPlayer } from '../../content/voice/AudioPlayer.tsx';
import { IconButton } from '../../kit/controls/Button.tsx';
import type { VoiceDraft, VoiceState } from '../../session/drafts/VoiceDraft.ts';
import { LiveLevel } from './LiveLevel.tsx';

export function RecordingBar({ draft, state }: { draft: VoiceDraft; state: VoiceState }): ReactNode {
  const { phase, recorder, preview } = state;
  const recording = phase === 'recording';
  return (
    <div className="composer-row recording-bar" role="group" aria-label="Voice draft">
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
            duration={preview.duration}
            waveform={preview.waveform}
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
        onClick={() => draft.send()}
      />
      <span className="visually-hidden" role="status">
        {{ recording: 'Recording', paused: 'Recording paused' }[phase as string]}
      </span>
    </div>
  );
}
