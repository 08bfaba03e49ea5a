import type { ReactNode } from 'react';
import { CautionMark } from '../../kit/controls/CautionMark.tsx';
import { isProgram } from '../../kit/format/isProgram.ts';

/** Nothing, unless a file of this name would run. */
export function ProgramMark({ name }: { name: string | undefined }): ReactNode {
  return (
    isProgram(name) && (
      <>
        <CautionMark>Program</CautionMark>{' '}
      </>
    )
  );
}
