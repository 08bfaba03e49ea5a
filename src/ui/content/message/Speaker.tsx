import type { ReactNode } from 'react';
import './gist.css';

/** Who said it, before a gist. As a `draft` it names no person, and calls for attention. */
export function Speaker({ name, draft }: { name: string; draft?: boolean }): ReactNode {
  return (
    <span className="gist-speaker" data-draft={draft}>
      <bdi className="truncate">{name}</bdi>:{' '}
    </span>
  );
}
