import type { ReactNode } from 'react';
import { hasFinding, type Integrity, type Trust, type Verdict } from '../../../messages/verdict.ts';
import { Fact, Facts } from '../../kit/controls/Facts.tsx';
import { toneOf } from './tone.ts';

const INTEGRITY: Record<Integrity, string> = {
  intact: 'Intact. What is signed is as it was.',
  incomplete: 'Incomplete. What is here holds, but something is missing.',
  modified: 'Modified. Something is not as it was signed.',
  unchecked: 'Unchecked. Nothing is known either way.',
};

const TRUST: Record<Trust, string> = {
  trusted: 'Trusted. You, or an authority that you trust, vouched for the keys that signed.',
  unknown: 'Unknown. You have not confirmed every key that signed.',
  rejected: 'Rejected. A key that signed was not valid for it.',
};

const DISPUTED =
  'Rejected, because it is disputed. A signer has given up a key, and does not stand by some of what it signed.';

/** A verdict in its own terms, with every finding. */
export function VerdictFacts({ verdict }: { verdict: Verdict }): ReactNode {
  const { integrity, trust, findings } = verdict;
  return (
    <>
      {toneOf(verdict) !== 'info' && (
        <Facts>
          <Fact term="Integrity">{INTEGRITY[integrity]}</Fact>
          <Fact term="Trust">{hasFinding(verdict, 'key-retired') ? DISPUTED : TRUST[trust]}</Fact>
        </Facts>
      )}
      <ul className="findings" aria-label="Findings">
        {findings.map(
          ({ code, message }, index) =>
            (code !== 'unknown-signer' || verdict.kind !== 'proof') && <li key={index}>{message}</li>,
        )}
      </ul>
    </>
  );
}
