import type { ReactNode } from 'react';
import type { VoiceMedia } from '../../../messages/body.ts';
import type { Statement } from '../../../messages/statement.ts';
import { onDemand } from '../../kit/controls/onDemand.tsx';
import './voiceNote.css';

const NotePlayer = onDemand(
  async () => (await import('./NotePlayer.tsx')).NotePlayer,
  ({ problem }) => <p className="soft">This voice message cannot be shown. {problem}</p>,
);

export interface VoiceNoteProps {
  id: string;
  statement: Statement;
  media: VoiceMedia;
  tabIndex?: number;
  load: () => Promise<Uint8Array>;
}

/** It keeps the room for its player, whose code loads with the first note that is drawn. */
export function VoiceNote(props: VoiceNoteProps): ReactNode {
  const { id, media } = props;
  return (
    <div
      className="voice-note"
      role="group"
      aria-label="Voice message"
      data-named={!!media.name || undefined}
    >
      <NotePlayer key={id + media.sha256} {...props} />
    </div>
  );
}
