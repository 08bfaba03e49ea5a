import { useEffect, useMemo, useState, type ReactNode } from 'react';
import type { Media } from '../../../messages/body.ts';
import { isFault } from '../../../proof/Report.ts';
import type { CheckedProof, ProofLine } from '../../../server/app/vocabulary.ts';
import { DisputedMark } from '../../content/message/DisputedMark.tsx';
import { Said } from '../../content/message/Said.tsx';
import { Ticks } from '../../content/message/Ticks.tsx';
import { UncountedAnswer } from '../../content/message/UncountedAnswer.tsx';
import { Button } from '../../kit/controls/Button.tsx';
import { Notice } from '../../kit/controls/Notice.tsx';
import { counted } from '../../kit/format/counted.ts';
import { fullTime } from '../../kit/format/time.ts';
import { useProofMedia } from '../../session/evidence/useProofMedia.ts';
import { player } from '../../session/tab/player.ts';
import { relationsIn } from './relationsIn.ts';

const STEP = 200;

const isPlaceholder = (line: ProofLine): boolean => !!(line.void ?? line.early);

/** The conversation as the checker read it. Content that failed is never shown. */
export function ProofConversation({ file, proof }: { file: File; proof: CheckedProof }): ReactNode {
  const load = useProofMedia(file);
  const [limit, setLimit] = useState(STEP);
  const faults = useMemo(
    () =>
      Map.groupBy(
        proof.verdict.findings.filter((finding) => isFault(finding) || finding.code === 'crossed'),
        ({ line }) => line,
      ),
    [proof],
  );
  const lines = useMemo(
    () =>
      proof.lines.filter(
        (each) => faults.has(each.line) || (each.claimed?.type !== 'receipt' && !isPlaceholder(each)),
      ),
    [proof, faults],
  );
  const placeholders = useMemo(() => proof.lines.filter(isPlaceholder).length, [proof]);
  const relations = useMemo(() => relationsIn(proof.lines), [proof]);

  useEffect(() => () => player.stop(), []);

  return (
    <section className="stack tight" aria-label="Conversation">
      <h3>Conversation</h3>
      <div>
        {lines.slice(0, limit).map((each) => (
          <div key={each.line} className="proof-line">
            {faults.get(each.line)?.map(({ code, message }) => (
              <Notice
                key={code}
                tone={code === 'crossed' || proof.verdict.integrity === 'intact' ? 'caution' : 'danger'}
              >
                {message}
              </Notice>
            ))}
            <ProofBubble each={each} proof={proof} relations={relations} load={load} />
          </div>
        ))}
      </div>
      {lines.length > limit && <Button onClick={() => setLimit(limit + STEP)}>Show more</Button>}
      {placeholders > 0 && (
        <p className="soft">
          Not shown: {counted(placeholders, 'line')} without content, there only to hold a place.
        </p>
      )}
    </section>
  );
}

interface BubbleProps {
  each: ProofLine;
  proof: CheckedProof;
  relations: Map<number, string[]>;
  load: (media: Media) => Promise<Uint8Array>;
}

function ProofBubble({
  each: { id, line, claimed, signed, content, withheld, dispute },
  proof,
  relations,
  load,
}: BubbleProps): ReactNode {
  if (!claimed || !signed || (!content && !withheld)) return null;
  const { from, time, key } = claimed;
  return (
    <article
      className="bubble"
      aria-label={`Line ${line}`}
      data-side={from.id === proof.exporter ? 'own' : 'other'}
    >
      <p className="bubble-sender">
        <bdi>{from.name}</bdi> <code>{key.slice(0, 8)}</code> {dispute && <DisputedMark />}
      </p>
      {relations.has(line) && <p className="bubble-block soft">{relations.get(line)?.join(' · ')}</p>}
      {content?.kind === 'answer' && proof.uncounted.has(line) ? (
        <UncountedAnswer
          answer={{ id, statement: claimed, content }}
          why={
            proof.lines.some((each) => each.id === claimed.target)
              ? 'this proof does not show that it was their first answer'
              : 'what it answers is not in this proof'
          }
        />
      ) : content ? (
        <Said id={id} statement={claimed} content={content} load={load} />
      ) : (
        <p className="bubble-text bubble-aside">Content withheld or erased</p>
      )}
      <div className="bubble-meta">
        <time dateTime={time}>
          Line {line} · {fullTime(time)}
        </time>
        {proof.receipted.has(line) && <Ticks stage="read" />}
      </div>
    </article>
  );
}
