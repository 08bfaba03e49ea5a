import type { ReactNode } from 'react';
import { shownName } from '../../kit/format/shownName.ts';
import './fileName.css';

interface Props {
  name: string | undefined;
  /** Runs over several lines, with up to this many characters before the ending. Otherwise it keeps to one. */
  wrapUpTo?: number;
  /** Draws the stem, and the ending. */
  draw?: (part: string) => ReactNode;
}

/** Where room runs out, the stem gives way. The ending is always last and whole, whatever the stem's direction. */
export function FileName({ name, wrapUpTo, draw = (part) => part }: Props): ReactNode {
  const { stem, ending } = shownName(name, wrapUpTo);
  return (
    <span className={wrapUpTo ? 'file-name wrapped' : 'file-name'} dir="ltr">
      <bdi className={wrapUpTo ? undefined : 'truncate'}>{draw(stem)}</bdi>
      <span className="file-ending" dir="ltr">
        {draw(ending)}
      </span>
    </span>
  );
}
