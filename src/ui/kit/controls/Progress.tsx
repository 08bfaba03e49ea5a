import type { ReactNode } from 'react';
import { Button } from './Button.tsx';
import './progress.css';

/** Without a value, it is not known how far the work is. */
export function Progress({
  label,
  value,
  onCancel,
}: {
  label: string;
  value: number | undefined;
  onCancel: () => void;
}): ReactNode {
  return (
    <div className="progress">
      <span role="status">{label}…</span>
      <progress aria-label={label} value={value} />
      <Button onClick={onCancel}>Cancel</Button>
    </div>
  );
}
