import type { ReactNode } from 'react';
import type { Forwarded } from '../../../rules/forward/Forwarded.ts';
import { Notice } from '../../kit/controls/Notice.tsx';

/** What a forward does not show. */
export function ForwardCaveats({ original: { to, content, answers } }: { original: Forwarded }): ReactNode {
  return (
    <Notice tone="info">
      <p>
        The signatures hold. A forward shows what was signed, not that nothing else was: the sender could have
        left out a later edit, a withdrawal or an earlier answer. For that, ask for a proof of the chat.
      </p>
      <p>
        Names and times are the signers’ own claims.
        {'replyTo' in content && ' This was a reply to a message that is not included.'}
        {to.roster !== undefined && answers.length > 0 && ' Nothing here shows who was in the group.'}
      </p>
    </Notice>
  );
}
