import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import type { VoiceMedia } from '../../../messages/body.ts';
import { mediaExtension } from '../../../messages/mediaExtension.ts';
import type { Statement } from '../../../messages/statement.ts';
import { download } from '../../kit/browser/download.ts';
import { IconButton } from '../../kit/controls/Button.tsx';
import { useAction } from '../../kit/controls/useAction.ts';
import { FileName } from '../files/FileName.tsx';
import { AudioPlayer } from './AudioPlayer.tsx';

interface Props {
  id: string;
  statement: Statement;
  media: VoiceMedia;
  tabIndex?: number;
  load: () => Promise<Uint8Array>;
}

export function VoiceNote({ id, statement, media, tabIndex, load }: Props): ReactNode {
  const saving = useAction();
  const moment = statement.time.slice(0, 19).replace('T', ' ').replaceAll(':', '.');
  const fileName = `Voice from ${statement.from.name} ${moment}.${mediaExtension(media.type)}`;

  return (
    <div className="voice-note" role="group" aria-label="Voice message">
      {media.name && (
        <div className="voice-name">
          <FileName name={media.name} />
        </div>
      )}
      <AudioPlayer
        note={{ id, type: media.type, load }}
        duration={media.duration}
        waveform={media.waveform}
        tabIndex={tabIndex}
      >
        <IconButton
          icon={Download}
          label="Download"
          tabIndex={tabIndex}
          onClick={() => saving.run(async () => download(fileName, await load()))}
        />
      </AudioPlayer>
      {saving.problem && (
        <p className="audio-problem" role="alert">
          {saving.problem}
        </p>
      )}
    </div>
  );
}
