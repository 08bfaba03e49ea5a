import type { ReactNode } from 'react';
import { headline } from '../../../messages/headline.ts';
import { hasFinding, type Integrity, type Trust, type Verdict } from '../../../messages/verdict.ts';
import { Fact, Facts } from '../../kit/controls/Facts.tsx';
import { Notice } from '../../kit/controls/Notice.tsx';
import { toneOf, WEIGHTY } from './tone.ts';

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

export function VerdictSummary({ verdict }: { verdict: Verdict }): ReactNode {
  const { integrity, trust, findings } = verdict;
  const weighty = findings.filter(({ code }) => WEIGHTY.includes(code));
  const rest = findings.filter(({ code }) => !WEIGHTY.includes(code));
  return (
    <Notice tone={toneOf(verdict)}>
      <h3>{headline(verdict)}</h3>
      {toneOf(verdict) !== 'info' && (
        <Facts>
          <Fact term="Integrity">{INTEGRITY[integrity]}</Fact>
          <Fact term="Trust">{hasFinding(verdict, 'key-retired') ? DISPUTED : TRUST[trust]}</Fact>
        </Facts>
      )}
      <ul className="findings" aria-label="Findings">
        {weighty.map(({ message }, index) => (
          <li key={index} data-weighty>
            {message}
          </li>
        ))}
        {rest.map(
          ({ code, message }, index) =>
            (code !== 'unknown-signer' || verdict.kind !== 'proof') && <li key={index}>{message}</li>,
        )}
      </ul>
    </Notice>
  );
}
