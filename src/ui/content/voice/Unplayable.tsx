import { useEffect, useRef, type ReactNode } from 'react';
import { rescueFocus } from '../../kit/browser/focus.ts';

interface Props {
  reason: string | undefined;
  /** It has just taken the place of a player, and is not only scrolled back into view. */
  isNews: boolean;
  children: ReactNode;
}

export function Unplayable({ reason, isNews, children }: Props): ReactNode {
  const box = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (isNews) rescueFocus(box.current?.closest('article')?.querySelector<HTMLElement>('.file-card'));
  }, [isNews]);
  return (
    <div ref={box} className="audio-unplayable">
      {children}
      <p className="soft" role={isNews ? 'alert' : undefined}>
        {reason} Download it to listen in another program.
      </p>
    </div>
  );
}
