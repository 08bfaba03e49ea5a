import { Pencil } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { textOf } from '../../../messages/body.ts';
import { Button } from '../../kit/controls/Button.tsx';
import { Notice, Problem } from '../../kit/controls/Notice.tsx';
import { fullTime } from '../../kit/format/time.ts';
import { Name } from '../../people/names/Name.tsx';
import type { Answer, Answering } from '../../session/chat/useAnswering.ts';
import { Asker } from './Asker.tsx';
import { MoreToRead } from './MoreToRead.tsx';
import { RepliesTo } from './RepliesTo.tsx';
import { Signer } from './Signer.tsx';
import { useCheckedFile } from './useCheckedFile.ts';
import { useStartHere } from './useStartHere.ts';
import { WholeFile } from './WholeFile.tsx';
import { WholeText } from './WholeText.tsx';

interface Props {
  /** The id of the request's first version, under which its file is kept. */
  id: string;
  answer: Answer;
  answering: Answering;
  onClose: () => void;
}

/** One version of a request, whole. The button that signs comes after it, in the same scroll. */
export function Review({ id, answer, answering, onClose }: Props): ReactNode {
  const { shown, repliesTo, busy, load } = answering;
  const { content, latest, versions } = shown;
  const media = content.kind === 'file' ? content.media : undefined;
  const text = textOf(content);
  const file = useCheckedFile(id, media);
  const [laidOut, setLaidOut] = useState(false);
  const start = useStartHere();
  // “Approve this” is about what it replies to. Declining needs no sight of that.
  const early = answer === 'approved' && repliesTo?.absence === 'coming';
  const ready =
    answering.checked && !early && (!media || (!!file && !file.problem && (!file.pdf || laidOut)));

  return (
    <div ref={start} className="review" tabIndex={-1} aria-busy={busy}>
      <Asker from={latest.statement.from} />
      {repliesTo && <RepliesTo {...repliesTo} load={load} />}
      <section className="review-request stack tight" aria-label="Request">
        {text && <WholeText text={text} />}
        {media && (
          <WholeFile
            media={media}
            checked={file}
            load={() => load(id, media)}
            onLaidOut={() => setLaidOut(true)}
          />
        )}
        <p className="review-time soft">
          {versions.length > 1 && (
            <strong>
              <Pencil aria-hidden /> Edited · version {versions.length} ·{' '}
            </strong>
          )}
          <time dateTime={latest.statement.time}>{fullTime(latest.statement.time)}</time>
        </p>
      </section>
      <MoreToRead />
      <div className="review-end stack">
        {answering.disputed && (
          <Notice tone="caution" role="alert">
            <p>
              <strong>Disputed.</strong> <Name user={latest.statement.from} /> does not stand by this request,
              or by an edit of it. Someone else may have had their key. Ask them before you answer.
            </p>
          </Notice>
        )}
        <Signer />
        <p>
          Your answer is signed with your key and is <strong>final</strong>. You cannot change it or take it
          back, and it proves that you {answer} exactly this.
        </p>
        <p role="status" className="soft">
          {early
            ? 'You can approve once the message that this replies to has arrived.'
            : media && !file && 'Checking the file…'}
        </p>
        <Problem>
          {file?.problem ? `${file.problem} This request cannot be answered.` : answering.problem}
        </Problem>
        <div className="actions end">
          <Button disabled={busy} onClick={onClose}>
            Cancel
          </Button>
          <Button
            tone={answer === 'approved' ? 'primary' : 'danger'}
            disabled={!ready}
            aria-disabled={busy || undefined}
            // The second half of a double click may land here, when the first was on the button that led here.
            onClick={({ detail }) => detail < 2 && answering.sign(answer)}
          >
            {answer === 'approved' ? 'Approve' : 'Decline'}
          </Button>
        </div>
      </div>
    </div>
  );
}
