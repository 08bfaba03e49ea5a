import type { ReactNode } from 'react';
import { Notice } from '../../kit/controls/Notice.tsx';
import { counted } from '../../kit/format/counted.ts';
import type { Saving } from '../../session/evidence/useSaving.ts';

/** What a saved proof could not show, if anything. */
export function LeftOutNotice({ leftOut }: Pick<Saving, 'leftOut'>): ReactNode {
  const { chosen = 0, others = 0 } = leftOut ?? {};
  if (chosen + others === 0) return null;
  const what = [
    chosen > 0 && `${counted(chosen, 'message')} that you chose`,
    others > 0 && `${counted(others, chosen > 0 ? 'other item' : 'item')}, such as a receipt or an edit`,
  ];
  return (
    <Notice tone="caution">
      <p>
        <strong>Not in this proof: {what.filter(Boolean).join(', and ')}.</strong> One proof cannot show what
        was written at another time in a group, or in a second history of your own.
      </p>
      <p>To prove a message that is missing, export it on its own: choose “Export” in its menu.</p>
    </Notice>
  );
}
