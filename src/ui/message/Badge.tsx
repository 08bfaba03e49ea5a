import './badge.css';
import { BadgeAlert, BadgeCheck } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';

/** The seal on a message, which opens its details. */
export function Badge({ verified, ...rest }: { verified: boolean } & ComponentProps<'button'>): ReactNode {
  const label = verified ? 'Verified' : 'Check failed';
  return (
    <button
      type="button"
      className="badge"
      data-failed={!verified || undefined}
      aria-label={label}
      aria-haspopup="dialog"
      title={`${label}. Show details`}
      {...rest}
    >
      {verified ? <BadgeCheck aria-hidden /> : <BadgeAlert aria-hidden />}
    </button>
  );
}
