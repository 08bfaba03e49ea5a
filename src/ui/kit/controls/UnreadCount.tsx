import type { ReactNode } from 'react';
import './unreadCount.css';

export function UnreadCount({ count }: { count: number }): ReactNode {
  if (count === 0) return null;
  return (
    <span className="unread-count">
      {count > 999 ? '999+' : count}
      <span className="visually-hidden"> unread</span>
    </span>
  );
}
