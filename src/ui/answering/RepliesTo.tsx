import type { ReactNode } from 'react';
import { textOf, type Media } from '../../messages/body.ts';
import type { Spoken } from '../../rules/history.ts';
import { FileCard } from '../files/FileCard.tsx';
import { Said } from '../message/Said.tsx';
import type { Quoted } from '../message/useQuoted.ts';
import { Name } from '../users/Name.tsx';
import { WholeText } from './WholeText.tsx';

interface Props extends Quoted {
  load: (id: string, media: Media) => Promise<Uint8Array>;
}

/** The message that a request replies to, uncut: "approve this" means nothing without it. */
export function RepliesTo({ version, remark, load }: Props): ReactNode {
  return (
    <blockquote className="replies-to stack tight">
      <p className="soft">
        In reply to {version ? <Name user={version.statement.from} /> : 'a message that you do not have'}
        {remark && ` · ${remark}`}
      </p>
      {version && <Replied version={version} load={(media) => load(version.id, media)} />}
    </blockquote>
  );
}

function Replied({
  version,
  load,
}: {
  version: Spoken;
  load: (media: Media) => Promise<Uint8Array>;
}): ReactNode {
  const { content } = version;
  const text = textOf(content);
  if (content.kind !== 'file' && text === undefined) return <Said {...version} load={load} />;
  return (
    <>
      {content.kind === 'file' && <FileCard media={content.media} load={() => load(content.media)} />}
      {text && <WholeText text={text} />}
    </>
  );
}
