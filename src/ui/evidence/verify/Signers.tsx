import type { ReactNode } from 'react';
import { hasFinding, type Signer, type Verdict } from '../../../messages/verdict.ts';
import { visible } from '../../../messages/visible.ts';
import { Fact, Facts } from '../../kit/controls/Facts.tsx';
import { fullTime } from '../../kit/format/time.ts';
import { Fingerprint } from '../../people/names/Fingerprint.tsx';
import { useUsers } from '../../session/people/users.ts';
import { trustReason, type Vouchers } from './trustReason.ts';

export function Signers({ verdict, me, given }: { verdict: Verdict } & Omit<Vouchers, 'users'>): ReactNode {
  const users = useUsers().all;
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
          <Reason signer={signer} vouchers={{ me, users, given }} />
          <SignerFacts
            {...signer}
            doubted={verdict.kind !== 'proof' && hasFinding(verdict, 'unknown-timestamp')}
          />
        </li>
      ))}
    </ul>
  );
}

function Reason({ signer, vouchers }: { signer: Signer; vouchers: Vouchers }): ReactNode {
  const { fingerprint, trustedThrough } = signer;
  if (!trustedThrough) return null;
  return (
    <p className="soft">
      {trustReason(signer, vouchers)}{' '}
      {trustedThrough !== fingerprint && <Fingerprint value={trustedThrough} short />}
    </p>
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
