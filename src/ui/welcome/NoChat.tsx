import type { ReactNode } from 'react';
import { Logo } from '../kit/controls/Logo.tsx';
import '../kit/styles/page.css';

export function NoChat({ alone }: { alone: boolean }): ReactNode {
  return (
    <div className="page">
      <div className="page-column">
        <Logo size={56} />
        <h2>{alone ? 'Your keys are ready' : 'Choose a chat'}</h2>
        <p>Every message is signed by its sender, and checked again each time it is shown.</p>
      </div>
    </div>
  );
}
