import type { ReactNode } from 'react';
import { quoted, visible } from '../../../messages/visible.ts';
import type { Identity } from '../../../server/app/vocabulary.ts';
import { FileName } from '../../content/files/FileName.tsx';
import { ProgramMark } from '../../content/files/ProgramMark.tsx';
import { Fact, Facts } from '../../kit/controls/Facts.tsx';
import { FormDialog } from '../../kit/controls/FormDialog.tsx';
import { byteSize } from '../../kit/format/byteSize.ts';
import type { Output } from '../../session/evidence/output.ts';
import { useOwnCertificate } from '../../session/evidence/useCertificates.ts';
import { useFileSigning } from '../../session/evidence/useFileSigning.ts';

interface Props {
  me: Identity;
  file: File;
  /** A detached signature of the file, whose signers are kept. */
  earlier?: File;
  output: Output;
  onClose: () => void;
}

export function SignDialog({ me, file, earlier, output, onClose }: Props): ReactNode {
  const signatureOf = useFileSigning(me);
  const certificate = useOwnCertificate(me);

  async function sign(): Promise<void> {
    await output.put(`${file.name}.p7s`, await signatureOf(file, earlier));
  }

  return (
    <FormDialog
      title={earlier ? 'Add my signature' : 'Sign a file'}
      submit={`Sign and ${output.verb}`}
      run={sign}
      onClose={onClose}
    >
      <Facts>
        <Fact term="File">
          <ProgramMark name={file.name} />
          <FileName name={file.name} wrapUpTo={Infinity} />, {byteSize(file.size)}
        </Fact>
        <Fact term="Signer">
          <bdi>{visible(certificate?.name ?? me.name)}</bdi>
        </Fact>
        <Fact term="Certificate">
          {certificate && !certificate.selfIssued ? `From ${quoted(certificate.issuerName)}` : 'Self-signed'}
        </Fact>
      </Facts>
      <p className="soft">
        The signature is a small file of its own. With both files, anyone can prove that you signed. It cannot
        be taken back.
      </p>
    </FormDialog>
  );
}
