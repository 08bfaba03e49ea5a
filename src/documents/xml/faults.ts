import type { Examination } from '../Examination.ts';
import { Damaged } from './elements.ts';

/** As `exam.attempt`, but damage whose cause is known keeps its own sentence. */
export function reporting(exam: Examination, step: () => Promise<void>): Promise<void> {
  return exam.attempt(() =>
    step().catch((error: unknown) => {
      if (!(error instanceof Damaged)) throw error;
      exam.fault('unchecked', 'damaged', error.message);
    }),
  );
}
