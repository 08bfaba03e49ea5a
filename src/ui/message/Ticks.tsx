import { CheckCheck } from 'lucide-react';
import type { ReactNode } from 'react';

export function Ticks(): ReactNode {
  return (
    <span className="ticks" role="img" aria-label="Read" title="Read: the receiver signed a receipt">
      <CheckCheck aria-hidden />
    </span>
  );
}
