import { useState, type ReactNode } from 'react';
import { Name } from '../../people/names/Name.tsx';
import { useChat } from '../../session/chat/ChatContext.ts';
import { useForks } from '../../session/chat/useForks.ts';
import { useOwnDisputes } from '../../session/chat/useOwnDisputes.ts';
import { LastingNotice } from './LastingNotice.tsx';
import { HistoriesDialog, StandByDialog } from './screens.ts';

/** Above a chat: what its user has disowned in it, and who has signed two histories. */
export function DisputeNotices(): ReactNode {
  const { me, writable } = useChat();
  const disowned = useOwnDisputes();
  const signers = useForks()?.map(({ signer }) => signer) ?? [];
  const [reviewing, setReviewing] = useState<string[]>();
  const [comparing, setComparing] = useState<string>();
  return (
    <>
      {writable && disowned.length > 0 && (
        <LastingNotice
          topic="disowned"
          version={disowned.map((id) => id.slice(0, 8)).join()}
          action="Review"
          onAction={() => setReviewing(disowned)}
        >
          Something signed with your earlier key is disputed here. If it was you, you can stand by it.
        </LastingNotice>
      )}
      {signers.map((signer) => (
        <LastingNotice
          key={signer.id}
          topic={`histories ${signer.id.slice(0, 8)}`}
          action="Compare them"
          onAction={() => setComparing(signer.id)}
        >
          {signer.id === me.id ? 'Your key' : <Name user={signer} />} signed two different histories of this
          chat. Both are kept, and everyone can go on writing.
        </LastingNotice>
      ))}
      {reviewing && <StandByDialog ends={reviewing} onClose={() => setReviewing(undefined)} />}
      {comparing && <HistoriesDialog signer={comparing} onClose={() => setComparing(undefined)} />}
    </>
  );
}
