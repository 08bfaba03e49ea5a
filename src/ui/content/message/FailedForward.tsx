import type { ReactNode } from 'react';
import './forward.css';

/** Above the words of a message that says it is a forward, and does not check out. */
export function FailedForward({ fault }: { fault: string }): ReactNode {
  return (
    <p className="bubble-block forward-failed" role="note">
      <strong>This is not a proven forward.</strong> {fault} Take it as the sender’s own words.
    </p>
  );
}
