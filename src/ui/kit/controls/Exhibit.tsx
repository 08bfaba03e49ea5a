import type { ReactNode } from 'react';
import { visible } from '../../../messages/visible.ts';
import { CopyButton } from './CopyButton.tsx';
import './exhibit.css';

/** Exact text, such as a key or a statement. Hidden marks are written out, and copying gives the original. */
export function Exhibit({ label, text }: { label: string; text: string }): ReactNode {
  return (
    <figure className="exhibit">
      <figcaption>{label}</figcaption>
      <CopyButton label={`Copy ${label.toLowerCase()}`} text={text} />
      <pre dir="ltr">{visible(text)}</pre>
    </figure>
  );
}
