import './mark.css';
import type { ReactNode } from 'react';

export function DisputedMark(): ReactNode {
  return <span className="disputed-mark">Disputed</span>;
}
