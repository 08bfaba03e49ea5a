import type { ReactNode } from 'react';
import type { FileMedia } from '../../../messages/body.ts';
import { onDemandExtra } from '../../kit/controls/onDemand.tsx';
import { isProgram } from '../../kit/format/isProgram.ts';
import './voiceNote.css';

const FilePlayer = onDemandExtra(async () => (await import('./FilePlayer.tsx')).FilePlayer);

export interface SoundFileProps {
  id: string;
  media: FileMedia;
  tabIndex?: number;
  load: () => Promise<Uint8Array>;
}

/** A player under the card of a file, if that is a sound. */
export function SoundFile(props: SoundFileProps): ReactNode {
  const { id, media } = props;
  if (!media.type.startsWith('audio/') || isProgram(media.name)) return null;
  return (
    <div className="sound-file">
      <FilePlayer key={id + media.sha256} {...props} />
    </div>
  );
}
