import type { ReactNode } from 'react';
import { CopyButton } from '../../kit/controls/CopyButton.tsx';
import '../../kit/controls/field.css';
import './linking.css';

/** A link to copy, also by hand where the browser refuses. */
export function LinkField({ link }: { link: string }): ReactNode {
  return (
    <div className="field link-field">
      <input aria-label="Link" readOnly value={link} onFocus={({ target }) => target.select()} />
      <CopyButton label="Copy link" text={link} />
    </div>
  );
}
