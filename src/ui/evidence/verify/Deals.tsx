import { Ban, CircleDashed, Paperclip, Stamp, TriangleAlert } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { visible } from '../../../messages/visible.ts';
import type { Account } from '../../../server/app/vocabulary.ts';
import { Button } from '../../kit/controls/Button.tsx';
import { Section } from '../../kit/controls/Section.tsx';

const ICONS = { approved: Stamp, declined: Ban, caution: TriangleAlert, plain: CircleDashed };
const FIRST = 5;
const STEP = 50;

/** Who asked whom to approve what, in its whole wording, and what each answered. */
export function Deals({ deals }: Pick<Account, 'deals'>): ReactNode {
  const [limit, setLimit] = useState(FIRST);
  return (
    <Section title="Approvals">
      {deals.slice(0, limit).map(({ line, sentence, file, words, outcomes }) => (
        <div key={line} className="deal">
          <p>{sentence}</p>
          {(file ?? words) !== undefined && (
            <blockquote>
              {file !== undefined && (
                <p className="deal-file">
                  <Paperclip role="img" aria-label="File" /> <bdi>{file}</bdi>
                </p>
              )}
              {words !== undefined && <p dir="auto">{visible(words.replaceAll('\r\n', '\n'))}</p>}
            </blockquote>
          )}
          {outcomes.map(({ tone, vouched, sentence: said, more }, index) => {
            const Icon = ICONS[tone];
            return (
              <p key={index} className="deal-outcome" data-tone={tone} data-vouched={vouched}>
                <Icon aria-hidden />
                <span>
                  <strong>{said}</strong> {more && <span className="soft">{more}</span>}
                </span>
              </p>
            );
          })}
        </div>
      ))}
      {deals.length > limit && (
        <Button onClick={() => setLimit(limit + STEP)}>Show later requests ({deals.length - limit})</Button>
      )}
    </Section>
  );
}
