import { useEffect, useEffectEvent } from 'react';
import type { Identity } from '../../../server/app/vocabulary.ts';
import { useChoices } from '../people/useChoices.ts';

/** Opening a chat takes away its mark as unread. */
export function useUnmarking(me: Identity, open: string | undefined): void {
  const choices = useChoices(me);
  const unmark = useEffectEvent((chat: string) => {
    // A mark that stays is not worth an interruption.
    if (me.markedUnread?.includes(chat)) choices.setMarkedUnread(chat, false).catch(() => undefined);
  });
  useEffect(() => unmark(open ?? ''), [open]);
}
