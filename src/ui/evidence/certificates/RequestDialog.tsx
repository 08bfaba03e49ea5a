import type { ReactNode } from 'react';
import type { Identity } from '../../../core/stored/Directory.ts';
import { toPem } from '../../../crypto/pem.ts';
import { makeRequest } from '../../../documents/x509/issuing.ts';
import type { Output } from '../../session/evidence/output.ts';
import { useCore } from '../../session/live/core.ts';
import { NameDialog } from './NameDialog.tsx';

export function RequestDialog({
  me,
  output,
  onClose,
}: {
  me: Identity;
  output: Output;
  onClose: () => void;
}): ReactNode {
  const { directory } = useCore();
  return (
    <NameDialog
      title="Ask for a certificate"
      submit={output.verb === 'send' ? 'Send request' : 'Save request'}
      label="Your name, as it should be certified"
      hint="The request holds this name and your public key. The authority reviews it and answers with a certificate."
      initial={me.name}
      run={async (name) =>
        output.put(
          `${name}.csr`,
          toPem('CERTIFICATE REQUEST', await makeRequest(await directory.signingKey(me), name)),
        )
      }
      onClose={onClose}
    />
  );
}
