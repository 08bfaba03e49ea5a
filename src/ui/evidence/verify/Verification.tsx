import { useState, type ReactNode } from 'react';
import { together, type Knowledge } from '../../../documents/knowledge.ts';
import { hasFinding, type Verdict } from '../../../messages/verdict.ts';
import type { Identity } from '../../../server/app/vocabulary.ts';
import { JobStatus } from '../../kit/controls/JobStatus.tsx';
import { Section } from '../../kit/controls/Section.tsx';
import { useVerification, type Extras } from '../../session/evidence/useVerification.ts';
import { CheckTime } from './CheckTime.tsx';
import { DetachedContent } from './DetachedContent.tsx';
import { ProofConversation } from './ProofConversation.tsx';
import { SignedParts } from './SignedParts.tsx';
import { Signers } from './Signers.tsx';
import { TrustForm } from './TrustForm.tsx';
import { VerdictSummary } from './VerdictSummary.tsx';
import './verify.css';

interface Props {
  me: Identity | undefined;
  file: File;
  /** What the file signs, if it turns out to be a detached signature. */
  content?: File;
  /** Trust that was added for an earlier file. */
  trusted?: Partial<Knowledge>[];
  onTrust?: (all: Partial<Knowledge>[]) => void;
  actions: (verdict: Verdict, content: File | undefined) => ReactNode;
}

/** All that is known of one file, on the Verify page or from a chat. */
export function Verification({ me, file, content, trusted = [], onTrust, actions }: Props): ReactNode {
  const [extras, setExtras] = useState<Extras>({ knowledge: trusted, awaited: [], content });
  const { job, result } = useVerification(me, file, extras);
  const { signers = [], kind } = result?.verdict ?? {};
  const found = (...codes: string[]): boolean => !!result && hasFinding(result.verdict, ...codes);

  const unconfirmed = found('key-needed') || signers.some((signer) => !signer.trusted);

  function trust(more: Partial<Knowledge>): void {
    const knowledge = [...extras.knowledge, more];
    setExtras({ ...extras, knowledge, awaited: [...extras.awaited, ...(more.fingerprints ?? [])] });
    onTrust?.(knowledge);
  }

  return (
    <>
      <JobStatus job={job} label="Checking" />
      <div role="status" aria-busy={job.running}>
        {result && <VerdictSummary verdict={result.verdict} />}
      </div>
      {(extras.content ?? found('content-needed')) && (
        <DetachedContent
          file={extras.content}
          onFile={(chosen) => setExtras({ ...extras, content: chosen })}
        />
      )}
      {result && actions(result.verdict, extras.content)}
      {result && (signers.length > 0 || kind === 'proof' || found('key-needed')) && (
        <Section title={kind === 'certificate' ? 'Holder' : 'Signers'}>
          <Signers verdict={result.verdict} me={me} given={together(...extras.knowledge).fingerprints} />
          {unconfirmed && kind !== 'request' && <TrustForm onTrust={trust} />}
          {(extras.at ?? found('expired', 'not-yet-valid', 'revoked', 'certified', 'revocation-unknown')) && (
            <CheckTime onChange={(at) => setExtras({ ...extras, at })} />
          )}
        </Section>
      )}
      {result &&
        ('parts' in result ? (
          <SignedParts name={file.name} parts={result.parts} />
        ) : (
          <ProofConversation file={file} proof={result} />
        ))}
    </>
  );
}
