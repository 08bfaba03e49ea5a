import type { ReactNode } from 'react';
import { headline } from '../../../messages/headline.ts';
import type { Verdict } from '../../../messages/verdict.ts';
import { Notice } from '../../kit/controls/Notice.tsx';
import { toneOf } from './tone.ts';
import { VerdictFacts } from './VerdictFacts.tsx';

export function VerdictSummary({ verdict }: { verdict: Verdict }): ReactNode {
  return (
    <Notice tone={toneOf(verdict)}>
      <h3>{headline(verdict)}</h3>
      <VerdictFacts verdict={verdict} />
    </Notice>
  );
}
