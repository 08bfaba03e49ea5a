import type { ReactNode } from 'react';
import { isProgram } from '../../kit/format/isProgram.ts';
import './fileName.css';

/** Nothing, unless a file of this name would run. */
export function ProgramMark({ name }: { name: string | undefined }): ReactNode {
  return (
    isProgram(name) && (
      <>
        <span className="program-mark">Program</span>{' '}
      </>
    )
  );
}
