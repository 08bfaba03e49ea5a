import type { ReactNode } from 'react';
import type { ThreadedEntry } from '../../../server/app/vocabulary.ts';
import { GistLine } from '../../content/message/GistLine.tsx';
import { fullTime } from '../../kit/format/time.ts';
import { Name } from '../../people/names/Name.tsx';
import { gistOf, gistOfVersion } from '../../session/chat/summary.ts';
import './excerpt.css';

/** Which message a dialog is about. A withdrawn one is shown by its words, which are still here. */
export function Excerpt({ entry }: { entry: ThreadedEntry }): ReactNode {
  const { verified, thread } = entry;
  const gist =
    verified && thread?.withdrawn
      ? gistOfVersion({ ...verified, content: thread.content }, undefined, entry.forward)
      : gistOf(entry);
  return (
    <blockquote className="excerpt">
      {verified && (
        <p className="soft">
          <strong>
            <Name user={verified.statement.from} />
          </strong>{' '}
          · {fullTime(verified.statement.time)}
        </p>
      )}
      <GistLine {...gist} />
    </blockquote>
  );
}
