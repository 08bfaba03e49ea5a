import type { ReactNode } from 'react';
import { useNote } from '../../session/voice/useNote.ts';
import { AudioPlayer } from './AudioPlayer.tsx';
import type { SoundFileProps } from './SoundFile.tsx';

/** The file's card is there already, so nothing need take the player's place. */
export function FilePlayer({ id, media, tabIndex, load }: SoundFileProps): ReactNode {
  const { note } = useNote(id, media, load);
  return <AudioPlayer {...{ note, media, tabIndex }} fallback={null} />;
}
