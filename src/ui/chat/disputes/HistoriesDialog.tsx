import type { ReactNode } from 'react';
import type { Selection, TwoHistories } from '../../../server/app/vocabulary.ts';
import { DisputedMark } from '../../content/message/DisputedMark.tsx';
import { ExportLabel } from '../../evidence/export/ExportLabel.tsx';
import { SavedNotice } from '../../evidence/export/SavedNotice.tsx';
import { Button } from '../../kit/controls/Button.tsx';
import { Dialog } from '../../kit/controls/Dialog.tsx';
import { Exhibit } from '../../kit/controls/Exhibit.tsx';
import { JobStatus } from '../../kit/controls/JobStatus.tsx';
import { Name } from '../../people/names/Name.tsx';
import { useChat } from '../../session/chat/ChatContext.ts';
import { useForks } from '../../session/chat/useForks.ts';
import { useSaving } from '../../session/evidence/useSaving.ts';
import { WholeStatement } from './WholeStatement.tsx';
import '../answering/answering.css';
import './histories.css';

/** The two statements that show where one signer's histories part. */
export function HistoriesDialog({ signer, onClose }: { signer: string; onClose: () => void }): ReactNode {
  const forks = useForks();
  if (!forks) return null;
  const fork = forks.find((each) => each.signer.id === signer);
  return (
    <Dialog title="Two histories" wide onClose={onClose}>
      {fork ? <Comparison {...fork} /> : <p>The two statements cannot both be shown on this device.</p>}
    </Dialog>
  );
}

function Comparison({ signer, entries }: TwoHistories): ReactNode {
  const { me, conversation } = useChat();
  const saving = useSaving();
  return (
    <>
      <p>
        Each thing that someone signs has its own place in their history. <Name user={signer} /> signed both
        of these for the same place. That happens when someone tells people different things, or when a
        browser’s data was copied or rolled back.
      </p>
      <div className="histories">
        {entries.map((entry, index) => {
          const title = index === 0 ? 'One history' : 'The other';
          return (
            <section key={entry.order} className="review-request stack tight" aria-label={title}>
              <h3>
                {title} {entry.verified?.dispute && <DisputedMark />}
              </h3>
              <WholeStatement entry={entry} />
            </section>
          );
        })}
      </div>
      <details className="histories-exact">
        <summary>Exactly what was signed</summary>
        <div className="histories">
          {entries.map(({ order, row }) => (
            <div key={order} className="stack tight">
              <Exhibit label="Statement" text={row?.statement ?? ''} />
              <Exhibit label="Signature" text={row?.signature ?? ''} />
            </div>
          ))}
        </div>
      </details>
      {signer.id === me.id && (
        <p className="soft">
          If one of them is not yours, revoke your key under Settings. Your own proofs hold both only as far
          as someone else has signed after both.
        </p>
      )}
      <JobStatus job={saving.job} label="Exporting" />
      <SavedNotice {...saving} />
      <div className="actions end">
        <Button tone="primary" onClick={() => saving.save('proof', justThese(conversation.chat.id, entries))}>
          <ExportLabel what="as proof" />
        </Button>
      </div>
    </>
  );
}

/** A proof has no holes, so what lies between the two is in it, without its words. */
function justThese(chat: string, [a, b]: TwoHistories['entries']): Selection {
  const [first, last] = [Math.min(a.position, b.position), Math.max(a.position, b.position)];
  const withheld = Array.from({ length: last - first - 1 }, (_, index) => first + 1 + index);
  return { chat, range: { first, last }, withheld };
}
