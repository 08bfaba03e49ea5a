import { useState, type ReactNode } from 'react';
import { hasFinding, type Verdict } from '../../../messages/verdict.ts';
import type { Identity } from '../../../server/app/vocabulary.ts';
import { Button } from '../../kit/controls/Button.tsx';
import { Notice } from '../../kit/controls/Notice.tsx';
import type { Output } from '../../session/evidence/output.ts';
import { ImportDialog } from '../certificates/ImportDialog.tsx';
import { IssueDialog } from '../certificates/IssueDialog.tsx';
import { SignDialog } from '../certificates/SignDialog.tsx';

interface Props {
  me: Identity;
  file: File;
  verdict: Verdict;
  content: File | undefined;
  /** Who sent it, if it came in a chat. What is made then goes back there. */
  sender?: Identity;
  output: Output;
}

type Action = 'sign' | 'cosign' | 'import' | 'issue';

const LABELS: Record<Action, string> = {
  sign: 'Sign this file',
  cosign: 'Add my signature',
  import: 'Add to my certificates',
  issue: 'Review the request',
};

/** The one thing that a person would next do with a checked file. */
export function FileActions({ me, file, verdict, content, sender, output }: Props): ReactNode {
  const [open, setOpen] = useState(false);
  const [added, setAdded] = useState(false);
  const action = actionFor(verdict, !!content);
  if (!action) return null;
  const common = { me, onClose: () => setOpen(false) };
  return (
    <div className="stack tight">
      {added && (
        <Notice tone="good" role="status">
          Added. It is under Settings, Certificates.
        </Notice>
      )}
      <div className="actions">
        <Button onClick={() => setOpen(true)}>{LABELS[action]}</Button>
      </div>
      {open && action === 'sign' && <SignDialog {...common} file={file} output={output} />}
      {open && action === 'cosign' && content && (
        <SignDialog {...common} file={content} earlier={file} output={output} />
      )}
      {open && action === 'import' && <ImportDialog {...common} file={file} onAdded={() => setAdded(true)} />}
      {open && action === 'issue' && <IssueDialog {...common} file={file} sender={sender} output={output} />}
    </div>
  );
}

function actionFor(verdict: Verdict, detached: boolean): Action | undefined {
  const { kind, integrity } = verdict;
  if (kind === 'proof' || integrity === 'modified' || hasFinding(verdict, 'content-needed')) return undefined;
  if (kind === 'request') return 'issue';
  if (
    kind === 'certificate' ||
    kind === 'crl' ||
    (['cms', 'openpgp'].includes(kind) && hasFinding(verdict, 'unsigned'))
  )
    return 'import';
  if (!detached) return 'sign';
  return kind === 'cms' && integrity === 'intact' ? 'cosign' : undefined;
}
