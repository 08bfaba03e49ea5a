import type { ReactNode } from 'react';
import './mark.css';

export function DisputedMark(): ReactNode {
  return <span className="disputed-mark">Disputed</span>;
}
