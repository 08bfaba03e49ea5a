import { useState, type ReactNode } from 'react';
import { Button } from '../../kit/controls/Button.tsx';
import './offline.css';

export function UpdateBanner({
  problem,
  onUpdate,
}: {
  problem: string | undefined;
  onUpdate: () => void;
}): ReactNode {
  const [later, setLater] = useState(false);
  if (later) return null;
  return (
    <aside className="update" aria-label="Update">
      <p role="status">{problem ?? 'A new version is ready. Your drafts are kept.'}</p>
      <Button tone="quiet" onClick={() => setLater(true)}>
        Later
      </Button>
      <Button tone="primary" onClick={onUpdate}>
        Update
      </Button>
    </aside>
  );
}
