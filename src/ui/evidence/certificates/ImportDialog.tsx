import { useState, type ReactNode } from 'react';
import { anchorsIn, readTrustFile, type TrustFile } from '../../../documents/trustFile.ts';
import { quoted } from '../../../messages/visible.ts';
import type { Certificate, Identity } from '../../../server/app/vocabulary.ts';
import { Checkbox } from '../../kit/controls/Choice.tsx';
import { FormDialog } from '../../kit/controls/FormDialog.tsx';
import { Notice } from '../../kit/controls/Notice.tsx';
import { ProblemDialog } from '../../kit/controls/ProblemDialog.tsx';
import { useCertificates } from '../../session/evidence/useCertificates.ts';
import { describeCertificate, describeCrl, describeOpenPgpKey, Item } from './Items.tsx';
import { useRead } from './useRead.ts';

const TITLE = 'Add to my certificates';
const COMPARE = 'Compare the fingerprint with its owner first. Anyone can make a key under any name.';

interface Props {
  me: Identity;
  file: Blob;
  onAdded?: () => void;
  onClose: () => void;
}

export function ImportDialog({ me, file, onAdded, onClose }: Props): ReactNode {
  const { value, problem } = useRead(file, readTrustFile);
  if (value) return <Review me={me} found={value} onAdded={onAdded} onClose={onClose} />;
  return <ProblemDialog title={TITLE} problem={problem} onClose={onClose} />;
}

function Review({ me, found, onAdded, onClose }: Omit<Props, 'file'> & { found: TrustFile }): ReactNode {
  const held = useCertificates(me);
  const [trust, setTrust] = useState(false);
  const { certificates, crls, openPgpKeys } = found;
  const roots = certificates.filter(({ selfIssued }) => selfIssued);
  const anchors = roots.length > 0 ? roots : anchorsIn(found);
  const items = [
    ...certificates.map(describeCertificate),
    ...crls.map(describeCrl),
    ...openPgpKeys.map(describeOpenPgpKey),
  ];
  const add = (): Promise<void> => held.add(found, trust ? anchors : []).then(onAdded);

  return (
    <FormDialog
      title={TITLE}
      submit={openPgpKeys.length > 0 ? 'Trust and add' : 'Add'}
      run={add}
      onClose={onClose}
    >
      <ul className="items">
        {items.map((item, index) => (
          <Item key={index} {...item} />
        ))}
      </ul>
      {anchors.length > 0 && (
        <Checkbox label={trustLabel(anchors)} hint={COMPARE} checked={trust} onChange={setTrust} />
      )}
      {openPgpKeys.length > 0 && <Notice tone="caution">{COMPARE}</Notice>}
    </FormDialog>
  );
}

function trustLabel(anchors: readonly Certificate[]): string {
  const names =
    anchors.length > 3 ? `these ${anchors.length}` : anchors.map(({ name }) => quoted(name)).join(', ');
  return `Trust ${names}${anchors.some(({ constraints }) => constraints?.cA ?? true) ? ', and everyone they certify' : ''}`;
}
