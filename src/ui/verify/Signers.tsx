import type { ReactNode } from 'react';
import type { Signer } from '../../messages/verdict.ts';
import { Fingerprint } from '../users/Fingerprint.tsx';

export function Signers({ signers }: { signers: readonly Signer[] }): ReactNode {
  if (signers.length === 0) return <p className="soft">No signature holds.</p>;
  return (
    <ul className="signers">
      {signers.map(({ name, fingerprint, trusted }) => (
        <li key={fingerprint + name}>
          <p>
            <bdi>{name}</bdi> <span data-trusted={trusted}>{trusted ? 'Trusted' : 'Not confirmed'}</span>
          </p>
          <Fingerprint value={fingerprint} />
        </li>
      ))}
    </ul>
  );
}
