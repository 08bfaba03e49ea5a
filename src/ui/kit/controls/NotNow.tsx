import type { ReactNode } from 'react';
import { HOME, visit } from '../browser/address.ts';
import '../styles/page.css';

/** Leaves a page that a link opened, so that Back does not return to it. */
export function NotNow(): ReactNode {
  return (
    <div className="page-links">
      <button type="button" onClick={() => visit(HOME, true)}>
        Not now
      </button>
    </div>
  );
}
