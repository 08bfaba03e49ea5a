import type { ReactNode } from 'react';
import { textOf, type Media } from '../../../messages/body.ts';
import type { Spoken } from '../../../rules/history.ts';
import type { Absence } from '../../../server/app/vocabulary.ts';
import { FileCard } from '../../content/files/FileCard.tsx';
import { Said } from '../../content/message/Said.tsx';
import { WholeText } from './WholeText.tsx';

interface Props {
  version: Spoken;
  absence?: Absence | undefined;
  load: (media: Media) => Promise<Uint8Array>;
}

/** What a statement says, with none of its text folded away. */
export function Uncut({ version, absence, load }: Props): ReactNode {
  const { content } = version;
  const text = textOf(content);
  if (content.kind !== 'file' && text === undefined) return <Said {...version} {...{ absence, load }} />;
  return (
    <>
      {content.kind === 'file' && <FileCard media={content.media} load={() => load(content.media)} />}
      {text && <WholeText text={text} />}
    </>
  );
}
