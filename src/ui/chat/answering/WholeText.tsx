import { useMemo, type ReactNode } from 'react';
import { Notice } from '../../kit/controls/Notice.tsx';
import { spellOut } from './spellOut.ts';

/** Never folded, and without links, which would lead away from what is being answered. */
export function WholeText({ text }: { text: string }): ReactNode {
  return useMemo(() => {
    const pieces = spellOut(text);
    return (
      <>
        <p className="whole-text" dir="auto">
          {pieces.map(({ text: words, note }, index) =>
            note ? (
              <span key={index} data-note={note} dir="ltr">
                {words}
              </span>
            ) : (
              words
            ),
          )}
        </p>
        {pieces.some(({ note }) => note === 'hidden') && (
          <Notice tone="caution">
            Characters that are invisible or reorder text are written out here, so it may read differently in
            the chat.
          </Notice>
        )}
      </>
    );
  }, [text]);
}
