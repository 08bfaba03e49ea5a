import { Check, CheckCheck, Clock } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Stage } from '../../../server/app/vocabulary.ts';
import './ticks.css';

const STAGES = {
  waiting: { Icon: Clock, label: 'Waiting', meaning: 'it has not left this device yet' },
  sent: { Icon: Check, label: 'Sent', meaning: 'the relay says that it has it' },
  delivered: { Icon: CheckCheck, label: 'Delivered', meaning: 'the receiver’s device signed for it' },
  read: { Icon: CheckCheck, label: 'Read', meaning: 'the receiver signed a receipt' },
};

export function Ticks({ stage }: { stage: Stage }): ReactNode {
  const { Icon, label, meaning } = STAGES[stage];
  return (
    <span className="ticks" data-stage={stage} role="img" aria-label={label} title={`${label}: ${meaning}`}>
      <Icon aria-hidden />
    </span>
  );
}
