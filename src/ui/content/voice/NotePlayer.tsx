import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconButton } from '../../kit/controls/Button.tsx';
import { useNote } from '../../session/voice/useNote.ts';
import { FileName } from '../files/FileName.tsx';
import { SaveButton } from '../files/SaveButton.tsx';
import { useSaveFile } from '../files/useSaveFile.ts';
import { AudioPlayer } from './AudioPlayer.tsx';
import { savedName } from './savedName.ts';
import type { VoiceNoteProps } from './VoiceNote.tsx';

export function NotePlayer({ id, statement, media, tabIndex, load }: VoiceNoteProps): ReactNode {
  const file = { ...media, name: savedName(media, statement) };
  const saving = useSaveFile(file, load);
  const { note, unheard } = useNote(id, media, load);

  return (
    <>
      {media.name && (
        <div className="voice-name">
          <FileName name={file.name} />
        </div>
      )}
      <AudioPlayer
        {...{ note, media, unheard, tabIndex }}
        fallback={<SaveButton media={file} saving={saving} tabIndex={tabIndex} />}
      >
        <IconButton icon={Download} label="Download" tabIndex={tabIndex} onClick={saving.save} />
      </AudioPlayer>
      {saving.problem && (
        <p className="audio-problem" role="alert">
          {saving.problem}
        </p>
      )}
    </>
  );
}
