import './bubble.css';
import type { ReactNode } from 'react';
import type { Content, Media } from '../../messages/body.ts';
import { inWords } from '../../messages/inWords.ts';
import type { Statement } from '../../messages/statement.ts';
import { VoiceNote } from '../voice/VoiceNote.tsx';
import { LinkedText } from './LinkedText.tsx';

interface Props {
  id: string;
  statement: Statement;
  content: Content;
  tabIndex?: number;
  /** Gives the bytes only if they are what the body names. */
  load: (media: Media) => Promise<Uint8Array>;
}

/** The verified content of a message, in a chat or in a proof. */
export function Said({ id, statement, content, tabIndex, load }: Props): ReactNode {
  switch (content.kind) {
    case 'text':
      return <LinkedText text={content.text} tabIndex={tabIndex} />;
    case 'voice':
      return (
        <VoiceNote
          id={id}
          statement={statement}
          media={content.media}
          tabIndex={tabIndex}
          load={() => load(content.media)}
        />
      );
    default:
      return <p className="bubble-text bubble-aside">{inWords(content)}</p>;
  }
}
