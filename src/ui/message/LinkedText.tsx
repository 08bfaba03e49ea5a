import { useMemo, useState, type ReactNode } from 'react';
import { toSpans } from './links.ts';

/** Longer text is folded: laying out 100,000 characters would stall the list. */
const FOLD_AT = 2000;

export function LinkedText({ text, tabIndex }: { text: string; tabIndex?: number }): ReactNode {
  const [unfolded, setUnfolded] = useState(false);
  const folded = text.length > FOLD_AT && !unfolded;
  const spans = useMemo(() => {
    if (!folded) return toSpans(text);
    // The cut may fall inside a link, which would then lead somewhere else.
    const start = toSpans(text.slice(0, FOLD_AT).replace(/\p{Cs}$/u, ''));
    return [...start.slice(0, -1), { text: `${start.at(-1)?.text ?? ''}… ` }];
  }, [text, folded]);

  return (
    <p className="bubble-text" dir="auto">
      {spans.map(({ text: words, href }, index) =>
        href ? (
          <a key={index} href={href} target="_blank" rel="noopener noreferrer" tabIndex={tabIndex}>
            {words}
          </a>
        ) : (
          words
        ),
      )}
      {folded && (
        <button type="button" className="bubble-more" tabIndex={tabIndex} onClick={() => setUnfolded(true)}>
          Read more
        </button>
      )}
    </p>
  );
}
