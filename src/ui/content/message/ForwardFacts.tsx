import type { ReactNode } from 'react';
import { asksApproval } from '../../../messages/body.ts';
import { inWords } from '../../../messages/inWords.ts';
import { visible } from '../../../messages/visible.ts';
import { Fact, Facts } from '../../kit/controls/Facts.tsx';
import { fullTime } from '../../kit/format/time.ts';
import { Fingerprint } from '../../people/names/Fingerprint.tsx';
import { FileName } from '../files/FileName.tsx';
import { DoubtNote, ForwardedOutcome } from './ForwardedOutcome.tsx';
import { ForwardedPerson, ForwardedRecipient, type ForwardProps } from './ForwardedPerson.tsx';
import './forward.css';

/** All that a forward tells, for its sender beforehand and for its reader. */
export function ForwardFacts({ brief, ...props }: ForwardProps & { brief?: boolean }): ReactNode {
  const { original } = props;
  const { from, content, versions, answers, withdrawal, signers } = original;
  const signings = [...versions, ...answers, ...(withdrawal ? [withdrawal] : [])];
  return (
    <div className="forward-facts">
      <Facts>
        <Fact term="From">
          <ForwardedPerson party={from} {...props} />
        </Fact>
        <Fact term="To">
          <ForwardedRecipient {...props} />
        </Fact>
        {content.kind === 'voice' && <Fact term="Recording">{inWords(original)}</Fact>}
        {content.kind === 'file' && (
          <Fact term="File">
            <FileName name={content.media.name ?? ''} />
          </Fact>
        )}
        {versions.map(({ id, time, text, doubt }, index) => (
          <Fact key={id} term={index === 0 ? 'Written' : `Edit ${index}`}>
            <span className="soft">{fullTime(time)}</span>
            <DoubtNote doubt={doubt} />
            {text && (
              <blockquote className="forward-words" dir="auto">
                {visible(text)}
              </blockquote>
            )}
          </Fact>
        ))}
        {(asksApproval(content) || withdrawal) && (
          <Fact term="Outcome">
            <ForwardedOutcome timed {...props} />
          </Fact>
        )}
        {!brief && (
          <Fact term="Keys">
            {signers.map(({ id, name }) => (
              <div key={id} className="forward-keys">
                <bdi className="forward-name">{props.knownAs({ id, name }).name ?? name}</bdi>
                {[...new Set(signings.flatMap((each) => (each.from.id === id ? each.key : [])))].map(
                  (key) => (
                    <Fingerprint key={key} value={key} />
                  ),
                )}
              </div>
            ))}
          </Fact>
        )}
      </Facts>
    </div>
  );
}
