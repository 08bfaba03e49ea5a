import { FileSearch } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import type { Knowledge } from '../../../documents/knowledge.ts';
import type { Identity } from '../../../server/app/vocabulary.ts';
import { FileName } from '../../content/files/FileName.tsx';
import { useFileDrop } from '../../kit/browser/useFileDrop.ts';
import { FileButton } from '../../kit/controls/FileButton.tsx';
import { Page } from '../../kit/controls/Pane.tsx';
import { TO_DISK } from '../../session/evidence/output.ts';
import { forgetHandedOver, handedOver } from '../../session/tab/handedOver.ts';
import { FileActions } from './FileActions.tsx';
import { Verification } from './Verification.tsx';
import './verify.css';

export function VerifyPage({ me }: { me: Identity | undefined }): ReactNode {
  const [chosen, setChosen] = useState(() => {
    const file = handedOver();
    return file && { file, turn: 0 };
  });
  useEffect(forgetHandedOver, []);
  const [trusted, setTrusted] = useState<Partial<Knowledge>[]>([]);

  function choose(files: readonly File[]): void {
    const [file] = files;
    if (file) setChosen({ file, turn: (chosen?.turn ?? 0) + 1 });
  }

  return (
    <Page title="Verify a file" {...useFileDrop(choose)}>
      <div className="drop-zone" data-compact={!!chosen || undefined}>
        <FileSearch aria-hidden />
        {chosen ? (
          <FileName name={chosen.file.name} />
        ) : (
          <p>
            Drop a proof here, or a signed PDF, mail, CMS, OpenPGP or XML file.
            <span className="soft">It is checked in this page. Nothing is stored or sent.</span>
          </p>
        )}
        <FileButton tone={chosen ? 'plain' : 'primary'} onFile={(file) => choose([file])}>
          Choose a file
        </FileButton>
      </div>
      {chosen && (
        <Verification
          key={chosen.turn}
          me={me}
          file={chosen.file}
          trusted={trusted}
          onTrust={setTrusted}
          actions={(verdict, content) =>
            me && <FileActions {...{ me, verdict, content }} file={chosen.file} output={TO_DISK} />
          }
        />
      )}
    </Page>
  );
}
