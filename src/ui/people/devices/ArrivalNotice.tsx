import type { ReactNode } from 'react';
import { Notice } from '../../kit/controls/Notice.tsx';
import { useArrival } from '../../session/devices/useArrival.ts';
import './arrival.css';

export function ArrivalNotice({ user }: { user: string }): ReactNode {
  const share = useArrival(user);
  if (share === undefined) return null;
  return (
    <div className="sidebar-notice arrival">
      <Notice tone="info">
        <strong role="status">Bringing over your history…</strong>
        <progress aria-label="History" value={share || undefined} />
        <p>Keep Countersign open and unlocked on your other device. You can chat meanwhile.</p>
      </Notice>
    </div>
  );
}
