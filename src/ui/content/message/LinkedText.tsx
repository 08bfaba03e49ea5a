import { useMemo, useState, type ReactNode } from 'react';
import { toSpans } from './links.ts';

/** Longer text is folded: laying out 100,000 characters would stall the list. */
const FOLD_AT = 2000;

const SIGNATURE_AT_END = /^-----BEGIN PGP SIGNATURE-----[^-]*-----END PGP SIGNATURE-----\s*$(?![^])/m;

/** A pasted signature is folded too, because the verdict below it says more. */
function foldOf(text: string): number | undefined {
  if (text.length > FOLD_AT) return FOLD_AT;
  const signature = text.search(SIGNATURE_AT_END);
  return signature > 0 ? signature : undefined;
}

export function LinkedText({ text, tabIndex }: { text: string; tabIndex?: number }): ReactNode {
  const [unfolded, setUnfolded] = useState(false);
  const fold = unfolded ? undefined : foldOf(text);
  const spans = useMemo(() => {
    if (!fold) return toSpans(text);
    // The cut may fall inside a link, which would then lead somewhere else.
    const start = toSpans(text.slice(0, fold).replace(/\p{Cs}$/u, ''));
    return [...start.slice(0, -1), { text: `${start.at(-1)?.text ?? ''}… ` }];
  }, [text, fold]);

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
      {fold && (
        <button type="button" className="bubble-more" tabIndex={tabIndex} onClick={() => setUnfolded(true)}>
          Read more
        </button>
      )}
    </p>
  );
}
