import type { ReactNode } from 'react';
import './mark.css';

/** One word of warning, set into a line of text. */
export function CautionMark({ children }: { children: string }): ReactNode {
  return <span className="caution-mark">{children}</span>;
}
