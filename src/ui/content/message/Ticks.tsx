import { Check, CheckCheck, Clock } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Mark } from '../../session/chat/mark.ts';
import { STAGE_WORDS } from './stageWords.ts';
import './ticks.css';

const ICONS = { waiting: Clock, sent: Check, delivered: CheckCheck, read: CheckCheck };

export function Ticks({ stage, count, label }: Mark): ReactNode {
  const Icon = ICONS[stage];
  const words = STAGE_WORDS[stage];
  return (
    <span
      className="ticks"
      data-stage={stage}
      role="img"
      aria-label={label ?? words.label}
      title={label ?? `${words.label}. ${words.meaning}`}
    >
      <Icon aria-hidden />
      {count}
      {stage === 'waiting' && <span className="ticks-word">{words.label}</span>}
    </span>
  );
}
