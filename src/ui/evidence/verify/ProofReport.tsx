import { useState, type ReactNode } from 'react';
import type { Account, CheckedProof } from '../../../server/app/vocabulary.ts';
import { Section } from '../../kit/controls/Section.tsx';
import { ChatContext } from '../../session/chat/ChatContext.ts';
import { Deals } from './Deals.tsx';
import { ProofConversation } from './ProofConversation.tsx';
import { VerdictFacts } from './VerdictFacts.tsx';

interface Props {
  file: File;
  proof: CheckedProof;
  account: Account | undefined;
  signers: ReactNode;
  trustForm: ReactNode;
  witnessForm: ReactNode;
}

/** Who agreed to what, whether to believe it, and when. Then the conversation, and what lies outside it. */
export function ProofReport({ file, proof, account, signers, trustForm, witnessForm }: Props): ReactNode {
  const [numbered, setNumbered] = useState(false);
  const sentences = (all: readonly string[]): ReactNode =>
    all.map((each, index) => <p key={index}>{each}</p>);
  return (
    <>
      {account && account.deals.length > 0 && <Deals deals={account.deals} />}
      <Section title="Signers">
        {account && (
          <div className="stack tight" aria-live="polite">
            {sentences(account.who)}
          </div>
        )}
        {account && trustForm}
        <details className="disclosure" onToggle={({ currentTarget }) => setNumbered(currentTarget.open)}>
          <summary>Keys, findings and line numbers</summary>
          <div className="stack proof-details">
            {signers}
            <VerdictFacts verdict={proof.verdict} />
          </div>
        </details>
      </Section>
      {account && (
        <Section title="When">
          {sentences(account.when)}
          {witnessForm}
        </Section>
      )}
      {/* It may be shown in a chat's dialog, and its recordings are not that chat's. */}
      <ChatContext value={undefined}>
        <ProofConversation
          file={file}
          proof={proof}
          numbered={numbered || !account || account.cautions.length > 0}
        />
      </ChatContext>
      {account && <Section title="What it does not show">{sentences(account.outside)}</Section>}
    </>
  );
}
