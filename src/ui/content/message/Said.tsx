import { Ban, LoaderCircle, Stamp } from 'lucide-react';
import type { ReactNode } from 'react';
import { claimsForward, type Media } from '../../../messages/body.ts';
import { inWords } from '../../../messages/inWords.ts';
import type { Spoken } from '../../../rules/history.ts';
import type { Absence } from '../../../server/app/vocabulary.ts';
import { absenceInWords } from '../../session/chat/absence.ts';
import { FileCard } from '../files/FileCard.tsx';
import { SoundFile } from '../voice/SoundFile.tsx';
import { VoiceNote } from '../voice/VoiceNote.tsx';
import { LinkedText } from './LinkedText.tsx';
import './bubble.css';
import './said.css';

interface Props extends Spoken {
  absence?: Absence | undefined;
  tabIndex?: number;
  /** Gives the bytes only if they are what the body names. */
  load: (media: Media) => Promise<Uint8Array>;
}

/** The verified content of a message, in a chat or in a proof. */
export function Said({ id, statement, content, absence, tabIndex, load }: Props): ReactNode {
  if (absence === 'coming') {
    return (
      <p className="bubble-text bubble-coming">
        <LoaderCircle aria-hidden />
        {absenceInWords(absence, statement)}
      </p>
    );
  }
  const roster = claimsForward(content) ? undefined : statement.to.roster;
  switch (content.kind) {
    case 'text':
    case 'edit':
      return <LinkedText text={content.text} roster={roster} tabIndex={tabIndex} />;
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
    case 'file':
      return (
        <>
          <div className="bubble-block bubble-file">
            <FileCard media={content.media} tabIndex={tabIndex} load={() => load(content.media)} />
            <SoundFile id={id} media={content.media} tabIndex={tabIndex} load={() => load(content.media)} />
          </div>
          {content.text && <LinkedText text={content.text} roster={roster} tabIndex={tabIndex} />}
        </>
      );
    // Drawn as no typed text can be, because a reply that says “Approved” approves nothing.
    case 'answer':
      return (
        <p className="bubble-text bubble-answer">
          {content.answer === 'approved' ? <Stamp aria-hidden /> : <Ban aria-hidden />}
          {inWords({ statement, content })}
          <span className="soft"> · signed answer</span>
        </p>
      );
    default:
      return (
        <p className="bubble-text bubble-aside">
          {absence ? absenceInWords(absence, statement) : inWords({ statement, content })}
        </p>
      );
  }
}
