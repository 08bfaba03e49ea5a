import type { ReactNode } from 'react';
import { hasFinding, type Signer, type Verdict } from '../../messages/verdict.ts';
import { visible } from '../../messages/visible.ts';
import { Fact, Facts } from '../controls/Facts.tsx';
import { fullTime } from '../controls/time.ts';
import { Fingerprint } from '../users/Fingerprint.tsx';

export function Signers({ verdict }: { verdict: Verdict }): ReactNode {
  const { signers } = verdict;
  if (signers.length === 0) return <p className="soft">No signature holds.</p>;
  return (
    <ul className="signers">
      {signers.map((signer, index) => (
        <li key={index}>
          <p>
            <bdi>{visible(signer.name.slice(0, 200))}</bdi>{' '}
            <span data-trusted={signer.trusted}>{signer.trusted ? 'Trusted' : 'Not confirmed'}</span>
          </p>
          <Fingerprint value={signer.fingerprint} />
          <SignerFacts {...signer} doubted={hasFinding(verdict, 'unknown-timestamp')} />
        </li>
      ))}
    </ul>
  );
}

function SignerFacts({
  certifiedBy,
  covers,
  claimedTime,
  timestampedTime,
  doubted,
}: Signer & { doubted: boolean }): ReactNode {
  const facts = Object.entries({
    'Certified by': certifiedBy,
    Covers: covers?.replace(/^./, (first) => first.toUpperCase()),
    'Claimed time': claimedTime && fullTime(claimedTime),
    Timestamped: timestampedTime && `${fullTime(timestampedTime)}${doubted ? ', not confirmed' : ''}`,
  }).flatMap(([term, value]) =>
    value ? (
      <Fact key={term} term={term}>
        {visible(value)}
      </Fact>
    ) : (
      []
    ),
  );
  return facts.length > 0 && <Facts>{facts}</Facts>;
}
