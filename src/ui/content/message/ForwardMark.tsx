import { Forward } from 'lucide-react';
import type { ReactNode } from 'react';
import { CautionMark } from '../../kit/controls/CautionMark.tsx';
import type { Gist } from '../../session/chat/summary.ts';
import './gist.css';

/** Before a forward's words, where it stands in one line. */
export function ForwardMark({ forward }: { forward: NonNullable<Gist['forward']> }): ReactNode {
  if (forward === 'failed') return <CautionMark>Unproven</CautionMark>;
  return (
    <span className="forward-mark">
      <Forward aria-hidden />
      Forwarded
    </span>
  );
}

/** For a link or button that holds the mark. Its name is one run of text, which typed words could imitate. */
export function describeForward(forward: Gist['forward']): string | undefined {
  return forward === 'checked' ? 'Forwarded with proof' : undefined;
}
