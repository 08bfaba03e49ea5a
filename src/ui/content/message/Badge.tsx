import { BadgeAlert, BadgeCheck, BadgeQuestionMark } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import type { ThreadedEntry } from '../../../server/app/vocabulary.ts';
import { isDisputed } from '../../session/chat/disputedPart.ts';
import './badge.css';

const SEALS = {
  verified: { label: 'Verified', Icon: BadgeCheck },
  disputed: { label: 'Disputed', Icon: BadgeQuestionMark },
  failed: { label: 'Check failed', Icon: BadgeAlert },
};

/** The seal on a message, which opens its details. */
export function Badge({ entry, ...rest }: { entry: ThreadedEntry } & ComponentProps<'button'>): ReactNode {
  const seal = !entry.verified ? 'failed' : isDisputed(entry) ? 'disputed' : 'verified';
  const { label, Icon } = SEALS[seal];
  return (
    <button
      type="button"
      className="badge"
      data-seal={seal}
      aria-label={label}
      aria-haspopup="dialog"
      title={`${label}. Show details`}
      {...rest}
    >
      <Icon aria-hidden />
      {seal === 'disputed' && label}
    </button>
  );
}
