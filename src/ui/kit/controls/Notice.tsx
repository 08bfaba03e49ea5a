import { CircleAlert, CircleCheck, Info, TriangleAlert, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconButton } from './Button.tsx';
import './notice.css';

const ICONS = { good: CircleCheck, info: Info, caution: TriangleAlert, danger: CircleAlert };

interface Props {
  tone: keyof typeof ICONS;
  role?: 'alert' | 'status';
  action?: ReactNode;
  children: ReactNode;
}

export function Notice({ tone, role, action, children }: Props): ReactNode {
  const Icon = ICONS[tone];
  return (
    <div className={`notice ${tone}`} role={role}>
      <Icon aria-hidden />
      <div className="notice-text">{children}</div>
      {action}
    </div>
  );
}

/** An error, if there is one. */
export function Problem({ onDismiss, children }: { onDismiss?: () => void; children: ReactNode }): ReactNode {
  const action = onDismiss && <IconButton icon={X} label="Dismiss" onClick={onDismiss} />;
  return (
    children && (
      <Notice tone="danger" role="alert" action={action}>
        {children}
      </Notice>
    )
  );
}
