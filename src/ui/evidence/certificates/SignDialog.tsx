import { useContext, type ReactNode } from 'react';
import type { Identity } from '../../../core/stored/Directory.ts';
import { ownChain } from '../../../documents/certificates/signatory.ts';
import { quoted, visible } from '../../../messages/visible.ts';
import { FileName } from '../../content/files/FileName.tsx';
import { ProgramMark } from '../../content/files/ProgramMark.tsx';
import { Fact, Facts } from '../../kit/controls/Facts.tsx';
import { FormDialog } from '../../kit/controls/FormDialog.tsx';
import { byteSize } from '../../kit/format/byteSize.ts';
import type { Output } from '../../session/evidence/output.ts';
import { touchesCertificateStore } from '../../session/evidence/useKnowledge.ts';
import { useCore } from '../../session/live/core.ts';
import { JobRunnerContext } from '../../session/live/useJob.ts';
import { useLive } from '../../session/live/useLive.ts';

interface Props {
  me: Identity;
  file: File;
  /** A detached signature of the file, whose signers are kept. */
  earlier?: File;
  output: Output;
  onClose: () => void;
}

export function SignDialog({ me, file, earlier, output, onClose }: Props): ReactNode {
  const core = useCore();
  const runJob = useContext(JobRunnerContext);
  const certificate = useLive(me.id, async () => (await ownChain(core, me))?.[0], touchesCertificateStore);

  async function sign(): Promise<void> {
    await output.put(
      `${file.name}.p7s`,
      await runJob(core, 'signFile', [{ id: me.id, name: me.name }, file, earlier], {}),
    );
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
