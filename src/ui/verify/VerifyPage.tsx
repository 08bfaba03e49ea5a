import './verify.css';
import { FileSearch } from 'lucide-react';
import type { ReactNode } from 'react';
import { visible } from '../../messages/visible.ts';
import type { Identity } from '../../server/Directory.ts';
import { FileButton } from '../controls/FileButton.tsx';
import { Page } from '../controls/Pane.tsx';
import { Section } from '../controls/Section.tsx';
import { useFileDrop } from '../controls/useFileDrop.ts';
import { JobStatus } from '../jobs/JobStatus.tsx';
import { ProofConversation } from './ProofConversation.tsx';
import { Signers } from './Signers.tsx';
import { TrustForm } from './TrustForm.tsx';
import { useVerification } from './useVerification.ts';
import { VerdictSummary } from './VerdictSummary.tsx';

export function VerifyPage({ me }: { me: Identity | undefined }): ReactNode {
  const { job, file, result, check, trust } = useVerification(me);
  const drop = useFileDrop(([dropped]) => dropped && check(dropped));
  return (
    <Page title="Verify a file" {...drop}>
      <div className="drop-zone" data-compact={!!file || undefined}>
        <FileSearch aria-hidden />
        {file ? (
          <bdi className="truncate">{visible(file.name)}</bdi>
        ) : (
          <p>
            Drop a proof here.
            <span className="soft">It is checked in this page. Nothing is stored or sent.</span>
          </p>
        )}
        <FileButton tone={file ? 'plain' : 'primary'} onFile={check}>
          Choose a file
        </FileButton>
      </div>
      <JobStatus job={job} label="Checking" />
      <div role="status">{result && <VerdictSummary verdict={result.verdict} />}</div>
      {file && result && (
        <>
          <Section title="Signers">
            <Signers signers={result.verdict.signers} />
            {result.verdict.signers.some(({ trusted }) => !trusted) && <TrustForm onTrust={trust} />}
          </Section>
          <ProofConversation file={file} proof={result} />
        </>
      )}
    </Page>
  );
}
