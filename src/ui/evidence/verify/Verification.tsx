import { useMemo, useState, type ReactNode } from 'react';
import { together, type Knowledge } from '../../../documents/knowledge.ts';
import { hasFinding, type Verdict } from '../../../messages/verdict.ts';
import { accountOf } from '../../../proof/account/account.ts';
import type { Identity } from '../../../server/app/vocabulary.ts';
import { JobStatus } from '../../kit/controls/JobStatus.tsx';
import { Section } from '../../kit/controls/Section.tsx';
import { zonedTime } from '../../kit/format/time.ts';
import { useVerification, type Extras } from '../../session/evidence/useVerification.ts';
import { CheckTime } from './CheckTime.tsx';
import { DetachedContent } from './DetachedContent.tsx';
import { ProofLead } from './ProofLead.tsx';
import { ProofReport } from './ProofReport.tsx';
import { SignedParts } from './SignedParts.tsx';
import { Signers } from './Signers.tsx';
import { TrustForm } from './TrustForm.tsx';
import { TrustWitness } from './TrustWitness.tsx';
import { VerdictSummary } from './VerdictSummary.tsx';
import './verify.css';

const VOICE = { time: zonedTime, giveKey: 'paste it here', giveCertificate: 'choose it here' };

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
  const proof = result && 'lines' in result ? result : undefined;
  const account = useMemo(() => proof && accountOf(proof, VOICE), [proof]);
  const found = (...codes: string[]): boolean => !!result && hasFinding(result.verdict, ...codes);

  const forwardsStrangers = useMemo(
    () =>
      !!proof?.lines.some(
        ({ forward }) =>
          forward && 'original' in forward && forward.trusted.length < forward.original.signers.length,
      ),
    [proof],
  );
  const unconfirmed = found('key-needed') || signers.some((signer) => !signer.trusted) || forwardsStrangers;

  function trust(more: Partial<Knowledge>): void {
    const knowledge = [...extras.knowledge, more];
    setExtras({ ...extras, knowledge, awaited: [...extras.awaited, ...(more.fingerprints ?? [])] });
    onTrust?.(knowledge);
  }

  const signerList = result && (
    <Signers verdict={result.verdict} me={me} given={together(...extras.knowledge).fingerprints} />
  );
  const checkTime = (extras.at ??
    found('expired', 'not-yet-valid', 'revoked', 'certified', 'revocation-unknown')) && (
    <CheckTime onChange={(at) => setExtras({ ...extras, at })} />
  );
  return (
    <>
      <JobStatus job={job} label="Checking" />
      <div role="status" aria-busy={job.running}>
        {proof ? (
          <ProofLead verdict={proof.verdict} account={account} />
        ) : (
          result && <VerdictSummary verdict={result.verdict} />
        )}
      </div>
      {(extras.content ?? found('content-needed')) && (
        <DetachedContent
          file={extras.content}
          onFile={(chosen) => setExtras({ ...extras, content: chosen })}
        />
      )}
      {result && actions(result.verdict, extras.content)}
      {result && 'parts' in result && (signers.length > 0 || found('key-needed')) && (
        <Section title={kind === 'certificate' ? 'Holder' : 'Signers'}>
          {signerList}
          {unconfirmed && kind !== 'request' && <TrustForm onTrust={trust} />}
          {checkTime}
        </Section>
      )}
      {result && 'parts' in result && <SignedParts name={file.name} parts={result.parts} />}
      {proof && (
        <ProofReport
          {...{ file, proof, account }}
          signers={signerList}
          witnessForm={found('unknown-timestamp') && <TrustWitness onTrust={trust} />}
          trustForm={
            <>
              {unconfirmed && <TrustForm onTrust={trust} />}
              {checkTime}
            </>
          }
        />
      )}
    </>
  );
}
