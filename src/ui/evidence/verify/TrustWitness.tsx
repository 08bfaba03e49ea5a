import type { ReactNode } from 'react';
import type { Knowledge } from '../../../documents/knowledge.ts';
import { trustIn } from '../../../proof/trustedKeys.ts';
import { FileButton } from '../../kit/controls/FileButton.tsx';
import { Problem } from '../../kit/controls/Notice.tsx';
import { useAction } from '../../kit/controls/useAction.ts';

export function TrustWitness({ onTrust }: { onTrust: (more: Partial<Knowledge>) => void }): ReactNode {
  const action = useAction();
  return (
    <div className="stack tight">
      <Problem>{action.problem}</Problem>
      <div className="actions">
        <FileButton onFile={(file) => action.run(async () => onTrust(await trustIn(file)))}>
          Trust a witness’s certificate
        </FileButton>
      </div>
      <p className="soft">
        A relay has it at witness.pem. Trust only a witness that none of the signers runs.
      </p>
    </div>
  );
}
