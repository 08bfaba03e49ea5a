import type { ReactNode } from 'react';
import { headline } from '../../../messages/headline.ts';
import type { Verdict } from '../../../messages/verdict.ts';
import { isFault } from '../../../proof/Report.ts';
import type { Account } from '../../../server/app/vocabulary.ts';
import { Notice } from '../../kit/controls/Notice.tsx';
import { toneOf } from './tone.ts';

const FAULTS_SHOWN = 3;

/** The verdict's first words: for an intact proof what it is, and for another what is wrong. */
export function ProofLead({
  verdict,
  account,
}: {
  verdict: Verdict;
  account: Account | undefined;
}): ReactNode {
  const cautions =
    account?.cautions ??
    verdict.findings
      .filter(isFault)
      .slice(0, FAULTS_SHOWN)
      .map(({ message }) => message);
  return (
    <Notice tone={toneOf(verdict)}>
      <h3>{headline(verdict)}</h3>
      <p>{account?.about ?? 'Do not rely on this proof. Ask whoever gave it to you to export it again.'}</p>
      {cautions.map((caution, index) => (
        <p key={index} data-weighty>
          {caution}
        </p>
      ))}
    </Notice>
  );
}
