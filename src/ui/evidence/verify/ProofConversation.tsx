import { useMemo, useState, type ReactNode } from 'react';
import { isFault } from '../../../proof/Report.ts';
import type { CheckedProof, ProofLine } from '../../../server/app/vocabulary.ts';
import { Button } from '../../kit/controls/Button.tsx';
import { Notice } from '../../kit/controls/Notice.tsx';
import { counted } from '../../kit/format/counted.ts';
import { useProofMedia } from '../../session/evidence/useProofMedia.ts';
import { ProofBubble } from './ProofBubble.tsx';
import { relationsIn } from './relationsIn.ts';

const STEP = 200;
const CROSSED =
  'The next message was written without having seen some of what stands above it. Do not take it as an answer to that.';

const isPlaceholder = (line: ProofLine): boolean => !!(line.void ?? line.early);

interface Props {
  file: File;
  proof: CheckedProof;
  /** Whether to show line numbers, and the start of each key. */
  numbered: boolean;
}

/** The conversation as the checker read it. Content that failed is never shown. */
export function ProofConversation({ file, proof, numbered }: Props): ReactNode {
  const load = useProofMedia(file);
  const [limit, setLimit] = useState(STEP);
  const faults = useMemo(
    () => Map.groupBy(proof.verdict.findings.filter(isFault), ({ line }) => line),
    [proof],
  );
  const lines = useMemo(
    () =>
      proof.lines.filter(
        (each) => faults.has(each.line) || (each.claimed?.type !== 'receipt' && !isPlaceholder(each)),
      ),
    [proof, faults],
  );
  const crossed = useMemo(
    () =>
      new Map(
        proof.verdict.findings.flatMap(({ code, line, message }) =>
          code === 'crossed' ? [[line, message]] : [],
        ),
      ),
    [proof],
  );
  const placeholders = useMemo(() => proof.lines.filter(isPlaceholder).length, [proof]);
  const relations = useMemo(() => relationsIn(proof.lines, numbered), [proof, numbered]);

  return (
    <section className="stack tight" aria-label="Conversation">
      <h3>Conversation</h3>
      <div>
        {lines.slice(0, limit).map((each) => (
          <div key={each.line} className="proof-line">
            {faults.get(each.line)?.map(({ code, message }) => (
              <Notice key={code} tone={proof.verdict.integrity === 'intact' ? 'caution' : 'danger'}>
                {message}
              </Notice>
            ))}
            {crossed.has(each.line) && (
              <Notice tone="caution">{numbered ? crossed.get(each.line) : CROSSED}</Notice>
            )}
            <ProofBubble {...{ each, proof, numbered, load }} relations={relations.get(each.line)} />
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
