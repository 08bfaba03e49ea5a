import type { ReactNode } from 'react';
import { inWords } from '../../../messages/inWords.ts';
import type { Hit } from '../../../server/app/vocabulary.ts';
import { DisputedMark } from '../../content/message/DisputedMark.tsx';
import { ForwardMark } from '../../content/message/ForwardMark.tsx';
import { GistLine } from '../../content/message/GistLine.tsx';
import { Speaker } from '../../content/message/Speaker.tsx';
import { snippet } from './snippet.ts';

interface Props {
  hit: Hit;
  speaker: string | undefined;
  disputed: boolean;
  query: string;
}

/** What was found. A file's name has a line of its own, where no clamp can take its ending. */
export function HitText({ hit, speaker, disputed, query }: Props): ReactNode {
  const { forward } = hit;
  const version = forward?.original ?? hit.version;
  const outdated = forward?.original?.withdrawal ? 'withdrawn' : hit.outdated;
  const { content } = version;
  const lead = (
    <>
      {disputed && (
        <>
          <DisputedMark />{' '}
        </>
      )}
      {outdated && <em>({outdated}) </em>}
      {speaker && <Speaker name={speaker} />}
      {forward && (
        <>
          <ForwardMark forward={forward.original ? 'checked' : 'failed'} />{' '}
        </>
      )}
    </>
  );
  if (content.kind !== 'file') {
    return (
      <span className="hit-text soft">
        {lead}
        <bdi>{marked(inWords(version), query)}</bdi>
      </span>
    );
  }
  return (
    <>
      <span className="hit-file soft">
        {lead}
        <GistLine
          file={content.media.name ?? ''}
          text=""
          // Stem and ending are marked apart, so a word of the query must not span both.
          draw={(part) => marked(part, query.replaceAll('.', ' '))}
        />
      </span>{' '}
      {content.text && <bdi className="hit-text soft">{marked(content.text, query)}</bdi>}
    </>
  );
}

function marked(text: string, query: string): ReactNode {
  const [before, match, after] = snippet(text, query);
  return (
    <>
      {before}
      {match && <mark>{match}</mark>}
      {after}
    </>
  );
}
