import type { ReactNode } from 'react';
import { inWords } from '../../../messages/inWords.ts';
import type { Spoken } from '../../../rules/history.ts';
import './said.css';

/** Without the stamp, and with its word last, so that a glance does not take it for its signer's answer. */
export function UncountedAnswer({ answer, why }: { answer: Spoken; why: string }): ReactNode {
  return (
    <p className="bubble-text uncounted">
      <strong>This answer does not count.</strong> It reads “{inWords(answer)}”, but {why}.
    </p>
  );
}
