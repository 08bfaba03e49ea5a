import { BadgeAlert, BadgeQuestionMark, Signature } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import type { ThreadedEntry } from '../../../server/app/vocabulary.ts';
import { isDisputed } from '../../session/chat/disputedPart.ts';
import './badge.css';

/** A good signature is drawn without a tick, since it says neither that a message arrived nor who holds the key. */
const SEALS = {
  verified: { label: 'Verified', meaning: 'Signed and unchanged', Icon: Signature },
  disputed: { label: 'Disputed', meaning: 'Disputed', Icon: BadgeQuestionMark },
  failed: { label: 'Check failed', meaning: 'Check failed', Icon: BadgeAlert },
};

/** The seal on a message, which opens its details. */
export function Badge({ entry, ...rest }: { entry: ThreadedEntry } & ComponentProps<'button'>): ReactNode {
  const seal = !entry.verified ? 'failed' : isDisputed(entry) ? 'disputed' : 'verified';
  const { label, meaning, Icon } = SEALS[seal];
  return (
    <button
      type="button"
      className="badge"
      data-seal={seal}
      aria-label={label}
      aria-haspopup="dialog"
      title={`${meaning}. Show details`}
      {...rest}
    >
      <Icon aria-hidden />
      {seal === 'disputed' && label}
    </button>
  );
}
