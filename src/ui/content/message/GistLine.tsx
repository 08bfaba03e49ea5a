import { Stamp } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import { isProgram } from '../../kit/format/isProgram.ts';
import type { Gist } from '../../session/chat/summary.ts';
import { FileName } from '../files/FileName.tsx';
import { ProgramMark } from '../files/ProgramMark.tsx';
import { DisputedMark } from './DisputedMark.tsx';
import { ForwardMark } from './ForwardMark.tsx';
import './gist.css';

/** A message in one line. A caption gets only the room that its file's name leaves. */
export function GistLine({
  file,
  text,
  disputed,
  forward,
  answer,
  draw,
}: Gist & Pick<ComponentProps<typeof FileName>, 'draw'>): ReactNode {
  if (disputed || forward) {
    return (
      <span className="gist">
        {forward && <ForwardMark forward={forward} />} {disputed && <DisputedMark />}{' '}
        <GistLine {...{ file, text, answer, draw }} />
      </span>
    );
  }
  if (answer) {
    return (
      <span className="gist">
        <span className="forward-mark">
          <Stamp aria-hidden />
          {text}
        </span>{' '}
        <span className="truncate">signed answer</span>
      </span>
    );
  }
  if (file === undefined) return <bdi className="gist-text truncate">{text}</bdi>;
  return (
    <span className="gist">
      {isProgram(file) ? <ProgramMark name={file} /> : <span>File: </span>}
      <FileName name={file} draw={draw} />{' '}
      {text && (
        <span className="gist-text truncate">
          · <bdi>{text}</bdi>
        </span>
      )}
    </span>
  );
}
