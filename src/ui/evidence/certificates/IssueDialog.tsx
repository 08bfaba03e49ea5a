import { useState, type ReactNode } from 'react';
import { sha256 } from '../../../crypto/sha256.ts';
import { inPem } from '../../../documents/x509/certification.ts';
import { nameFields } from '../../../documents/x509/names.ts';
import { readPkiFile } from '../../../documents/x509/pkiFiles.ts';
import { quoted, visible } from '../../../messages/visible.ts';
import type { Identity } from '../../../server/app/vocabulary.ts';
import { Fact, Facts } from '../../kit/controls/Facts.tsx';
import { Select } from '../../kit/controls/Field.tsx';
import { FormDialog } from '../../kit/controls/FormDialog.tsx';
import { Notice } from '../../kit/controls/Notice.tsx';
import { ProblemDialog } from '../../kit/controls/ProblemDialog.tsx';
import { Fingerprint } from '../../people/names/Fingerprint.tsx';
import type { Output } from '../../session/evidence/output.ts';
import { useAuthority } from '../../session/evidence/useAuthority.ts';
import { useHeld } from '../../session/evidence/useCertificates.ts';
import { useRead } from './useRead.ts';

const TITLE = 'Issue a certificate';

const TERMS = [
  ['30', '30 days'],
  ['365', '1 year'],
  ['1095', '3 years'],
] as const;

interface Props {
  me: Identity;
  file: Blob;
  sender: Identity | undefined;
  output: Output;
  onClose: () => void;
}

export function IssueDialog({ me, file, sender, output, onClose }: Props): ReactNode {
  const authority = useAuthority(me);
  const [days, setDays] = useState<string>('365');
  const issued = useHeld(me)?.authority?.issued;
  const { value, problem } = useRead(file, async (bytes) => {
    const [request] = (await readPkiFile(bytes)).requests;
    return request && { request, fingerprint: await sha256(request.spki) };
  });
  if (!value) return <ProblemDialog title={TITLE} problem={problem} onClose={onClose} />;
  const { request, fingerprint } = value;

  const run = async (): Promise<void> =>
    output.put(`${request.name}.crt`, inPem(await authority.issue(request, Number(days))));

  return (
    <FormDialog title={TITLE} submit={`Issue and ${output.verb}`} run={run} onClose={onClose}>
      <p>
        You vouch that this key belongs to the person named here. Everyone who trusts you will believe it.
      </p>
      <Facts>
        {nameFields(request.fields.subject).map(([label, text], index) => (
          <Fact key={index} term={label === 'CN' ? 'Name' : label}>
            <bdi>{visible(text)}</bdi>
          </Fact>
        ))}
        <Fact term="Key">
          <Fingerprint value={fingerprint} />
        </Fact>
      </Facts>
      {sender && <SenderNote me={me} sender={sender} fingerprint={fingerprint} />}
      {issued?.some((each) => each.fingerprint === fingerprint) && (
        <Notice tone="info">You have issued a certificate for this key before.</Notice>
      )}
      <Select label="Valid for" value={days} options={TERMS} onChange={setDays} />
    </FormDialog>
  );
}

function SenderNote({
  me,
  sender,
  fingerprint,
}: {
  me: Identity;
  sender: Identity;
  fingerprint: string;
}): ReactNode {
  const name = quoted(sender.name);
  if (sender.key?.fingerprint !== fingerprint)
    return <Notice tone="danger">This is not the key of {name}, who sent the request.</Notice>;
  if (me.verified[sender.id] === fingerprint)
    return <Notice tone="good">This is the key of {name}, whom you have confirmed.</Notice>;
  return (
    <Notice tone="caution">
      This is the key of {name}, but you have not compared safety numbers with them.
    </Notice>
  );
}
