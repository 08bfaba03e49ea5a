import type { ReactNode } from 'react';
import { inWords } from '../../../messages/inWords.ts';
import type { Spoken } from '../../../rules/history.ts';
import './said.css';

/** Without the stamp: nothing is left to show that the message was a request, or that this is its first answer. */
export function OrphanedAnswer({ answer }: { answer: Spoken }): ReactNode {
  return (
    <p className="bubble-text uncounted">
      <strong>This answers a message that you deleted.</strong> It reads “{inWords(answer)}”. To see what was
      asked, you need a proof or someone else’s copy.
    </p>
  );
}
