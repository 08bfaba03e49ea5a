import { ArrowDown } from 'lucide-react';
import type { ReactNode } from 'react';

/** Goes between what is to be read and the button that signs for it. */
export function MoreToRead(): ReactNode {
  return (
    <p className="review-more" aria-hidden>
      <ArrowDown /> More to read
    </p>
  );
}
