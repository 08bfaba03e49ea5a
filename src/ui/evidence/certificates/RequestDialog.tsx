import type { ReactNode } from 'react';
import type { Identity } from '../../../server/app/vocabulary.ts';
import type { Output } from '../../session/evidence/output.ts';
import { useCertificates } from '../../session/evidence/useCertificates.ts';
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
  const certificates = useCertificates(me);
  return (
    <NameDialog
      title="Ask for a certificate"
      submit={output.verb === 'send' ? 'Send request' : 'Save request'}
      label="Your name, as it should be certified"
      hint="The request holds this name and your public key. The authority reviews it and answers with a certificate."
      initial={me.name}
      run={async (name) => output.put(`${name}.csr`, await certificates.request(name))}
      onClose={onClose}
    />
  );
}
