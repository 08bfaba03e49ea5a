import { ArrowDown } from 'lucide-react';
import type { MouseEvent, ReactNode } from 'react';

/** Goes between what is to be read and the button that signs for it. A keyboard scrolls without it. */
export function MoreToRead(): ReactNode {
  return (
    <button
      type="button"
      className="review-more"
      tabIndex={-1}
      aria-hidden
      onMouseDown={(event) => event.preventDefault()}
      onClick={scrollOn}
    >
      <ArrowDown /> More to read
    </button>
  );
}

/** By less than a screen, so that no line is passed over. */
function scrollOn({ currentTarget }: MouseEvent): void {
  const body = currentTarget.closest('.dialog-body');
  body?.scrollBy({ top: 0.8 * body.clientHeight });
}
