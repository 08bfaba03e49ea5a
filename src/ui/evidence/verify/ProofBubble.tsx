import type { ReactNode } from 'react';
import type { Media } from '../../../messages/body.ts';
import { counts } from '../../../rules/dating.ts';
import type { CheckedProof, ProofLine } from '../../../server/app/vocabulary.ts';
import { DisputedMark } from '../../content/message/DisputedMark.tsx';
import { FailedForward } from '../../content/message/FailedForward.tsx';
import { Forward } from '../../content/message/Forward.tsx';
import { Said } from '../../content/message/Said.tsx';
import { Ticks } from '../../content/message/Ticks.tsx';
import { UncountedAnswer } from '../../content/message/UncountedAnswer.tsx';
import { fullTime } from '../../kit/format/time.ts';

interface BubbleProps {
  each: ProofLine;
  proof: CheckedProof;
  numbered: boolean;
  relations: string[] | undefined;
  load: (media: Media) => Promise<Uint8Array>;
}

export function ProofBubble({
  each: { id, line, claimed, signed, content, withheld, dispute, witnessed, forward },
  proof,
  numbered,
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
        <bdi>{from.name}</bdi> {numbered && <code>{key.slice(0, 16)}</code>} {dispute && <DisputedMark />}
      </p>
      {relations && <p className="bubble-block soft">{relations.join(' · ')}</p>}
      {content?.kind === 'answer' && proof.uncounted.has(line) ? (
        <UncountedAnswer
          answer={{ id, statement: claimed, content }}
          why={
            proof.lines.some((each) => each.id === claimed.target)
              ? 'this proof does not show that it was their first answer'
              : 'what it answers is not in this proof'
          }
        />
      ) : forward && 'original' in forward ? (
        <Forward
          {...{ id, load }}
          original={forward.original}
          knownAs={({ id: user }) => ({
            as: forward.trusted.includes(user) ? 'trusted' : 'untrusted',
            lookalike: forward.namesakes.includes(user),
          })}
        />
      ) : content ? (
        <Said id={id} statement={claimed} content={content} load={load} />
      ) : (
        <p className="bubble-text bubble-aside">Content withheld or erased</p>
      )}
      {forward && 'fault' in forward && <FailedForward fault={forward.fault} />}
      {numbered && witnessed && counts(witnessed) && (
        <p className="bubble-block soft">Witnessed no later than {fullTime(witnessed.time)}</p>
      )}
      <div className="bubble-meta">
        <time dateTime={time}>
          {numbered && `Line ${line} · `}
          {fullTime(time)}
        </time>
        {proof.receipted.has(line) && <Ticks stage="read" />}
      </div>
    </article>
  );
}
